// Draws the steps that `record.rs` kept. Whatever comes from the program enters the page as text only.

/**
 * @typedef {{depth: number, shape: "and" | "or" | "goal", goal?: string, bindings?: string[],
 *   waits_on?: string[], is_focus?: boolean}} TreeNode
 * @typedef {{rule: string, goal: string, meaning: string, splits: number, bindings: [string, string][],
 *   output?: string, tree: TreeNode[], is_partial: boolean}} Step
 * @typedef {{strategy: string, splits: number, finished: boolean, ending: string}} Run
 * @typedef {{goal: string, sources: [string, string][], run: Run, depth_first: Run, steps: Step[],
 *   is_capped: boolean}} Story
 */

/** @param {string} id @returns {HTMLElement} */
function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no ${id}`);
  return found;
}

/** @param {string} tag @param {string} className @param {(Node | string)[]} children @returns {HTMLElement} */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {number} count @returns {string} */
function numeral(count) {
  return count.toLocaleString("en");
}

/** @type {Story} */
const story = JSON.parse(byId("story").textContent ?? "");
const last = story.steps.length - 1;
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
let current = 0;

/** @param {TreeNode} node @returns {HTMLElement[]} */
function waiting(node) {
  return node.waits_on ? [element("span", "waits", `waits on ${node.waits_on.join(", ")}`)] : [];
}

/** @param {Step} step */
function drawTree(step) {
  const canvas = byId("tree");
  canvas.replaceChildren();
  /** Where a node of each depth goes. */
  const parents = [canvas];
  step.tree.forEach((node, index) => {
    const parent = parents[node.depth];
    const box = element("div", node.shape + (node.is_focus ? " focus" : ""), node.goal ?? "");
    box.append(...(node.bindings ?? []).map((binding) => element("span", "binding", binding)), ...waiting(node));
    const isLeaf = (step.tree[index + 1]?.depth ?? 0) <= node.depth;
    if (node.shape === "and" && isLeaf && !node.bindings && !step.is_partial) box.append("true");
    if (parent.className === "alternatives" && parent.firstChild) parent.append(element("span", "word", "or"));
    parent.append(box);
    parents[node.depth + 1] = node.shape === "or" ? box.appendChild(element("div", "alternatives")) : box;
  });
  if (step.is_partial) canvas.append(element("p", "remark", "The tree is larger than this: only a part is drawn."));
  canvas.querySelector(".focus")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

/** @param {Step} step @param {Step} before */
function drawState(step, before) {
  byId("bindings").replaceChildren(...step.bindings.map(([name, value], index) => {
    const className = value === before.bindings[index][1] ? "" : "changed";
    return element("li", className, name, value === name ? element("span", "remark", " is unbound") : ` = ${value}`);
  }));
  const suspended = step.tree.filter((node) => node.waits_on && node.goal);
  byId("suspensions").replaceChildren(...suspended.map((node) => element("li", "", node.goal ?? "", ...waiting(node))));
  byId("output").textContent = story.steps.slice(0, current + 1).map((past) => past.output ?? "").join("");
}

/** @returns {number} */
function nextSplit() {
  return story.steps.findIndex((step, index) => index > current && step.rule === "splitting");
}

/** @param {number} wanted */
function show(wanted) {
  const rows = byId("steps").children;
  rows[current].removeAttribute("aria-current");
  current = Math.max(0, Math.min(last, wanted));
  rows[current].setAttribute("aria-current", "step");
  rows[current].scrollIntoView({ block: "nearest" });

  const step = story.steps[current];
  byId("rule").textContent = step.rule;
  byId("goal").textContent = step.goal;
  byId("meaning").textContent = step.meaning;
  const splits = `${numeral(step.splits)} ${step.splits === 1 ? "split" : "splits"} so far`;
  byId("position").textContent = `Step ${numeral(current)} of ${numeral(last)}, ${splits}`;
  slider.value = String(current);
  for (const id of ["first", "back"]) byId(id).toggleAttribute("disabled", current === 0);
  for (const id of ["forward", "last"]) byId(id).toggleAttribute("disabled", current === last);
  byId("split").toggleAttribute("disabled", nextSplit() < 0);
  drawTree(step);
  drawState(step, story.steps[Math.max(0, current - 1)]);
}

/** @param {string} name @param {Run} run @param {string} className */
function compare(name, run, className) {
  const bar = element("div", className);
  bar.style.width = `${(100 * run.splits) / Math.max(1, story.run.splits, story.depth_first.splits)}%`;
  const count = element("span", "count", (run.finished ? "" : "over ") + numeral(run.splits));
  byId("comparison").append(element("span", "", name), bar, count, element("span", "ending", run.ending));
}

function describeRun() {
  document.title = `${story.goal} - andor explain`;
  byId("query").textContent = story.goal;
  compare(`This run (${story.run.strategy})`, story.run, "bar");
  compare("Depth first", story.depth_first, "bar plain");
  byId("cap").hidden = !story.is_capped;
  byId("cap").textContent = `Only the first ${numeral(last - 1)} steps are shown, and then the end of the run. ` +
    "For more, use --steps.";
  for (const [name, text] of story.sources) {
    byId("sources").append(element("h3", "label", name), element("pre", "", text));
  }
  story.steps.forEach((step, index) => {
    const row = element("li", step.rule, element("span", "name", `${index}. ${step.rule}`), step.goal);
    row.addEventListener("click", () => show(index));
    byId("steps").append(row);
  });
}

function listen() {
  /** @type {[string, string, () => number][]} Each move's button, its key and where it goes. */
  const moves = [
    ["first", "Home", () => 0],
    ["back", "ArrowLeft", () => current - 1],
    ["forward", "ArrowRight", () => current + 1],
    ["split", "s", () => Math.max(current, nextSplit())],
    ["last", "End", () => last],
  ];
  for (const [id, key, target] of moves) {
    byId(id).addEventListener("click", () => show(target()));
    document.addEventListener("keydown", (event) => {
      if (event.key !== key || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      show(target());
    });
  }
  slider.max = String(last);
  slider.addEventListener("input", () => show(slider.valueAsNumber));
}

describeRun();
listen();
show(Number.parseInt(location.hash.slice(1), 10) || 0);
