const hint = "Point at a greyed-out or dashed value to see why. Click a chosen value to take it back. This page's address restores your choices.";
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const words = name => ({ True: "Yes", False: "No" })[name] ?? name.replace(/(?<=[a-z])[A-Z]/g, letter => " " + letter.toLowerCase());
const euros = price => "€" + price.toLocaleString("en");
const link = saved => "#" + encodeURIComponent(saved);

// The choices live in the address, so the browser's history is the undo. Steps run one after another.
let queue = Promise.resolve();
function step(move) {
  queue = queue.then(async () => {
    const saved = decodeURIComponent(location.hash.slice(1)) || null;
    const response = await fetch("page", { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify({ saved, ...move }) });
    if (!response.ok) throw new Error(await response.text());
    const page = await response.json();
    if (move) history.pushState(null, "", link(page.saved));
    show(page);
  }).catch(error => reason.textContent = "The shop did not answer: " + error.message);
}

function makeButton(name, { value, state, reason: why }, news) {
  const point = () => reason.textContent = why || news;
  return element("button", { id: `${name}-${value}`, className: state, textContent: words(value), ariaPressed: state === "chosen", onmouseenter: point, onfocus: point, onclick: () => step({ name, value }) });
}

function show(page) {
  const focused = document.activeElement.id;
  const news = page.givenUp.length ? `Given up: ${page.givenUp.join("; ")}.` : hint;
  count.textContent = `${page.count === "1" ? "One bike" : page.count + " bikes"}, up to ${euros(page.dearest)}`;
  budget.value = JSON.parse(page.saved).choices.find(choice => choice.sum)?.atMost ?? budget.max;
  cheapest.replaceChildren("Cheapest:", ...page.cheapest.map(offer => element("a", { href: link(offer.saved), title: offer.summary, textContent: euros(offer.price) })));
  options.replaceChildren(...page.options.map(option => {
    const group = element("fieldset");
    group.append(element("legend", { textContent: words(option.name) }), ...option.buttons.map(button => makeButton(option.name, button, news)));
    return group;
  }));
  document.getElementById(focused)?.focus();
  reason.textContent = news;
}

budget.onchange = () => step({ budget: budget.valueAsNumber });
surprise.onclick = () => step({ isSurprise: true });
undo.onclick = () => history.back();
reset.onclick = () => step({ saved: null });
onhashchange = () => step();
step();
