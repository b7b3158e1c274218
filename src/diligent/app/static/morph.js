// Brings an element up to date with new HTML. What is the same stays, with its focus and its caret.

/**
 * @param {Element} element
 * @param {string} html
 */
export function morph(element, html) {
  const template = document.createElement("template");
  template.innerHTML = html.trim();
  morphChildren(element, template.content);
}

/**
 * @param {Element} parent
 * @param {ParentNode} wanted
 */
function morphChildren(parent, wanted) {
  /** @type {(node: Node) => string} */
  const key = (node) => node.nodeName + (node instanceof Element ? node.id : "");
  /** @type {Map<string, ChildNode[]>} */
  const spare = new Map();
  for (const node of parent.childNodes) {
    if (!spare.get(key(node))?.push(node)) spare.set(key(node), [node]);
  }
  const pairs = [...wanted.childNodes].map((node) => ({
    node,
    old: spare.get(key(node))?.shift(),
  }));
  // Moving an element takes its focus away. With the leftovers gone first, few have to move.
  for (const nodes of spare.values()) for (const node of nodes) node.remove();
  let next = parent.firstChild;
  for (const { node, old } of pairs) {
    if (old && !old.isEqualNode(node)) morphNode(old, node);
    if (old && old === next) next = next.nextSibling;
    else parent.insertBefore(old ?? node, next);
  }
}

/**
 * @param {ChildNode} old
 * @param {ChildNode} node
 */
function morphNode(old, node) {
  if (!(old instanceof Element && node instanceof Element)) {
    old.nodeValue = node.nodeValue;
    return;
  }
  // A fold stays as the student left it, unless it has a new problem to show.
  if (old instanceof HTMLDetailsElement) {
    const revealing = node.hasAttribute("data-reveal") && !old.hasAttribute("data-reveal");
    node.toggleAttribute("open", old.open || revealing);
  }
  for (const name of old.getAttributeNames())
    if (!node.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of node.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  morphChildren(old, node);
}
