const hint = "Point at a greyed-out or dashed value to see why. Click a chosen value to take it back.";
const past = [];
let picks = [];

// Steps run one after another, so that each starts from the picks that the one before left.
let queue = Promise.resolve();

const element = id => document.getElementById(id);
const words = name => ({ True: "Yes", False: "No" })[name] ?? name.replace(/(?<=[a-z])[A-Z]/g, letter => " " + letter.toLowerCase());

function step(path, change, isRecorded = true) {
  queue = queue.then(async () => {
    const response = await fetch(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(change(picks)) });
    if (!response.ok) throw new Error(await response.text());
    if (isRecorded) past.push(picks);
    show(await response.json());
  }).catch(error => element("reason").textContent = "The shop did not answer: " + error.message);
}

function makeButton(name, { value, state, reasons }) {
  const button = document.createElement("button");
  button.id = `${name}-${value}`;
  button.className = state;
  button.textContent = words(value);
  button.ariaPressed = state === "chosen";
  button.ariaDisabled = state === "excluded";
  const verdict = `${words(name)}: ${words(value)} is ${state === "excluded" ? "not possible" : "the only possibility"}.`;
  button.onmouseenter = button.onfocus = () => element("reason").textContent = reasons.length ? [verdict, ...reasons].join(" ") : hint;
  if (state !== "excluded") {
    button.onclick = () => step("page", now => [...now.filter(pick => pick.name !== name), ...state === "chosen" ? [] : [{ name, value }]]);
  }
  return button;
}

function show(page) {
  const focused = document.activeElement.id;
  picks = page.picks;
  element("count").textContent = page.count === "1" ? "One bike," : `${page.count} bikes,`;
  element("price").textContent = `${page.count === "1" ? "for" : "from"} €${page.lowestPrice.toLocaleString("en")}`;
  element("undo").disabled = past.length === 0;
  element("reason").textContent = hint;
  element("options").replaceChildren(...page.options.map(option => {
    const group = document.createElement("fieldset");
    group.append(Object.assign(document.createElement("legend"), { textContent: words(option.name) }));
    group.append(...option.buttons.map(button => makeButton(option.name, button)));
    return group;
  }));
  element(focused)?.focus();
}

element("surprise").onclick = () => step("surprise", now => now);
element("undo").onclick = () => step("page", now => past.pop() ?? now, false);
element("reset").onclick = () => step("page", () => []);
step("page", now => now, false);
