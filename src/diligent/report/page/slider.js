// Shows plans that Python has worked out. Nothing is computed here.
"use strict";
const byId = (id) => document.getElementById(id);
const { home, stops } = JSON.parse(byId("stops").textContent);
const slider = byId("slider");
let current = home;

function show(index) {
  current = Math.max(0, Math.min(stops.length - 1, index));
  const stop = stops[current];
  const passes = stop.score !== null;
  const reading = passes ? `${stop.label} → ${stop.score}` : stop.label;
  slider.value = stop.hours;
  slider.setAttribute("aria-valuetext", reading);
  byId("reading").textContent = reading;
  byId("reset").disabled = current === home;
  byId("score").textContent = stop.score ?? "—";
  byId("headline").textContent = stop.headline;
  byId("capped").textContent = stop.capped ?? "";
  byId("work").classList.toggle("fails", !passes);
  Object.assign(byId("dot").style, { left: `${stop.x}%`, top: `${stop.y ?? 100}%` });
  document.querySelectorAll(".course").forEach((row, at) => {
    const course = stop.courses?.[at] ?? { start: 0, mark: 0, marks: "", hours: "—", remark: "" };
    row.style.setProperty("--start", course.start);
    row.style.setProperty("--mark", course.mark);
    row.querySelector(".marks").textContent = course.marks;
    row.querySelector(".hours").textContent = course.hours;
    row.querySelector(".tag").textContent = course.remark;
  });
  byId("prizes").replaceChildren(...(stop.prizes ?? []).map(prizeRow));
}

function prizeRow(cells) {
  const row = document.createElement("li");
  for (const cell of cells) row.appendChild(document.createElement("span")).textContent = cell;
  return row;
}

// The stops are uneven, as the budget and the pass point are among them.
slider.addEventListener("input", () => {
  const distances = stops.map((stop) => Math.abs(stop.hours - slider.valueAsNumber));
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
