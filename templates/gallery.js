const search = document.getElementById("search");
const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const cards = [...document.querySelectorAll("article")].map((card) => ({
  card,
  text: folded(`${card.dataset.stem} ${card.querySelector("img")?.alt ?? ""} ${card.textContent}`),
}));

function filter() {
  const words = folded(search.value).split(/\s+/);
  for (const { card, text } of cards) card.hidden = !words.every((word) => text.includes(word));
  for (const section of document.querySelectorAll("section")) {
    section.hidden = !section.querySelector("article:not([hidden])");
  }
  const shown = cards.filter(({ card }) => !card.hidden).length;
  const total = `${cards.length} figure${cards.length === 1 ? "" : "s"}`;
  document.getElementById("count").textContent = shown < cards.length ? `${shown} of ${total}` : total;
}

// The search is kept in the address, so that it can be shared and outlives a reload.
search.value = new URLSearchParams(location.hash.slice(1)).get("q") ?? "";
search.addEventListener("input", () => {
  history.replaceState(null, "", `#${new URLSearchParams({ q: search.value })}`);
  filter();
});
search.hidden = false;
filter();
