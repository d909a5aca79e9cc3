"use strict";
// Sorting and search for each table. Without scripts, the tables are merely fixed.
const rowsInPrint = 15;
const byText = new Intl.Collator("en", { numeric: true }).compare;
const numberIn = (text) => Number(text.replaceAll(",", "").replace("inf", "Infinity"));

for (const listing of document.querySelectorAll(".listing")) {
    const body = listing.querySelector("tbody");
    const heads = [...listing.querySelectorAll("th")];
    const rows = [...body.rows].map((element) => {
        return { element, cells: [...element.cells].map((cell) => cell.textContent.trim()) };
    });
    const isText = heads.map((head) => head.classList.contains("text"));
    const search = document.createElement("input");
    const count = document.createElement("output");

    const show = () => {
        const wanted = search.value.trim().toLowerCase();
        const matches = (cell, column) =>
            (isText[column] || !isText.includes(true)) && cell.toLowerCase().includes(wanted);
        const shown = rows.filter((row) => row.cells.some(matches));
        shown.forEach((row, place) => row.element.classList.toggle("beyond", place >= rowsInPrint));
        body.replaceChildren(...shown.map((row) => row.element));
        count.textContent = wanted ? `${shown.length} of the ${rows.length} listed` : "";
    };

    const sortBy = (column) => {
        const first = isText[column] ? "ascending" : "descending";
        const second = isText[column] ? "descending" : "ascending";
        const order = heads[column].getAttribute("aria-sort") === first ? second : first;
        heads.forEach((head) => head.removeAttribute("aria-sort"));
        heads[column].setAttribute("aria-sort", order);
        const compare = isText[column] ? byText : (a, b) => numberIn(a) - numberIn(b) || 0;
        rows.sort((one, other) => {
            const [a, b] = [one.cells[column], other.cells[column]];
            if (a === "" || b === "") return (a === "") - (b === "");
            return order === "ascending" ? compare(a, b) : compare(b, a);
        });
        show();
    };

    heads.forEach((head, column) => {
        const button = document.createElement("button");
        button.append(...head.childNodes);
        head.append(button);
        head.addEventListener("click", () => sortBy(column));
    });
    search.type = "search";
    search.placeholder = search.ariaLabel = "Search";
    search.addEventListener("input", show);
    if (rows.length > 10) listing.prepend(search, count);
    show();
}
