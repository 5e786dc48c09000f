// Loads and unpacks the data files, and writes their numbers. Both pages on firms use it.
"use strict";

const UNPACK = {
  whole: (n) => n,
  flag: (n) => n === 1,
  chance: (n) => n / 1e5,
  hundredths: (n) => n / 100,
  thousandths: (n) => n / 1000,
  three_digits: (n) => {
    const [digits, power] = [Math.trunc(n / 100), (Math.abs(n) % 100) - 50];
    return power < 0 ? digits / 10 ** -power : digits * 10 ** power;
  },
};

/** A class for the part's rows. Each unpacks a value when it is read, and a missing one is null. */
function rowClass(part) {
  class Row {
    constructor(packed) {
      this.packed = packed;
    }
  }
  Object.entries(run.units[part]).forEach(([name, unit], at) => {
    const unpack = unit ? UNPACK[unit] : (place) => run.words[name][place];
    Object.defineProperty(Row.prototype, name, {
      get() {
        return this.packed[at] === undefined ? null : unpack(this.packed[at]);
      },
    });
  });
  return Row;
}

const Standing = rowClass("standing");
const standingOf = ([id, name, packed]) => Object.assign(new Standing(packed), { id, name: name ?? null });

const arrived = new Map();

/** Each data file calls this. */
function received(name, stamp, records) {
  if (stamp === run.stamp) arrived.set(name, records);
}

/** The records of a data file. */
function load(name) {
  return new Promise((resolve, reject) => {
    const script = element("script", { src: `assets/firms/${name}.js` });
    script.onload = script.onerror = () => {
      script.remove();
      if (arrived.has(name)) resolve(arrived.get(name));
      else {
        reject(new Error(`The file assets/firms/${name}.js is missing, or is from another build. ` +
          "Reload this page. If you copied the report, copy its whole folder."));
      }
      arrived.delete(name);
    };
    document.head.append(script);
  });
}

/** A new element. Its children that are strings stay text, and empty ones are left out. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.flat().filter(Boolean));
  return made;
}

/** A table that scrolls sideways in a narrow window. A column is a header and whether it is numeric. */
function table(title, columns, rows) {
  const cells = (tag, contents) => contents.map((content, at) =>
    element(tag, { className: columns[at][1] ? "n" : "", scope: "col" }, content));
  const head = element("thead", {}, element("tr", {}, cells("th", columns.map(([name]) => name))));
  const body = element("tbody", {}, rows.map((row) => element("tr", {}, cells("td", row))));
  const frame = { className: "scroll", tabIndex: 0, role: "group", ariaLabel: title };
  return element("div", frame, element("table", {}, head, body));
}

const unknown = (words = "unknown") => element("span", { className: "unknown" }, words);
const alarming = (words) => element("span", { className: "alert" }, words);
const capitalised = (words) => words.charAt(0).toUpperCase() + words.slice(1);
const label = (name) => capitalised(name.replaceAll("_", " "));
const nameOf = (firm) => firm.name ?? firm.id;

function number(value, digits = 0) {
  const places = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return value.toLocaleString("en", { ...places, signDisplay: "negative" }).replace("-", "−");
}

const threeDigits = (value) =>
  value.toLocaleString("en", { maximumSignificantDigits: 3 }).replace("-", "−");
const percent = (value, digits = 1) => `${number(100 * value, digits)}%`;

/** A probability. No firm's is shown as zero. */
function chance(value) {
  const basisPoints = Math.round(Math.round(value * 1e6) / 100);
  return basisPoints ? `${number(basisPoints / 100, 2)}%` : "<0.01%";
}

const SCALES = [["trillion", 1e12], ["billion", 1e9], ["million", 1e6], ["thousand", 1e3]];
const scaleOf = (whole) => SCALES.find(([, size]) => Math.abs(whole) >= size) ?? ["", 1];

/** An amount in three digits, as `Money` in words.py writes it. */
function money(amount) {
  const whole = amount * run.amount_multiple;
  const [word, scale] = scaleOf(whole);
  const size = Math.abs(whole / scale);
  const digits = size >= 100 || !size ? 0 : size >= 10 ? 1 : 2;
  return [run.currency, number(whole / scale, digits), word].filter(Boolean).join("\u00a0");
}

const orUnknown = (value, write) => (value === null || value === undefined ? unknown() : write(value));

function coverOf(firm) {
  if (firm.has_thin_cover) return alarming(number(firm.interest_cover, 2));
  if (firm.interest_cover !== null) return number(firm.interest_cover, 2);
  if (!firm.pays_no_interest) return unknown();
  return firm.financial_debt === 0 ? "no debt" : "no interest";
}

const quotedYear = run.quoted && run.start_year + run.quoted.horizon;
