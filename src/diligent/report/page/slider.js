// Shows plans that Python has worked out and written into templates. Nothing is computed here.
"use strict";
{
  const byId = (/** @type {string} */ id) =>
    /** @type {HTMLElement} */ (document.getElementById(id));
  const slider = /** @type {HTMLInputElement} */ (byId("slider"));
  const stops = [...document.querySelectorAll("template")];
  const headlines = [...document.querySelectorAll(".result")];
  const home = headlines.findIndex((headline) => headline.classList.contains("shown"));
  let current = home;

  const show = (/** @type {number} */ index) => {
    headlines[current].classList.remove("shown");
    current = Math.max(0, Math.min(stops.length - 1, index));
    headlines[current].classList.add("shown");
    const stop = stops[current];
    for (const part of stop.content.children) {
      byId(part.getAttribute("data-for") ?? "").replaceChildren(...part.cloneNode(true).childNodes);
    }
    const score = headlines[current].querySelector(".score")?.textContent;
    const reading = `${stop.dataset.label} → ${score}`;
    document.title = `${document.title.split(" · ")[0]} · ${score}`;
    slider.value = stop.dataset.hours ?? "";
    slider.setAttribute("aria-valuetext", reading);
    byId("reading").textContent = reading;
    byId("reset").toggleAttribute("disabled", current === home);
    // The outlook, the advice and the schedule are for the plan that was asked for only.
    byId("outlook").classList.toggle("aside", current !== home);
    document.getElementById("advice")?.toggleAttribute("hidden", current !== home);
    document.getElementById("aside")?.toggleAttribute("hidden", current === home);
  };

  // The stops are uneven, as the budget and the pass point are among them.
  slider.addEventListener("input", () => {
    const distances = stops.map((stop) =>
      Math.abs(Number(stop.dataset.hours) - slider.valueAsNumber),
    );
    show(distances.indexOf(Math.min(...distances)));
  });
  slider.addEventListener("keydown", (event) => {
    const move = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (move && !event.altKey) {
      event.preventDefault();
      show(current + move);
    }
  });
  byId("reset").addEventListener("click", () => {
    show(home);
    slider.focus();
  });
  byId("controls").hidden = false;
  show(home);
}
