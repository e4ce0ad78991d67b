// Sets text and formulas from data. Nothing here evaluates a string.

#let glyphs(string) = string.clusters().map(cluster => [#symbol(cluster)]).join()
#let classes = ("(": "opening", "[": "opening", ")": "closing", "]": "closing")
#let relations = ("⊥", "∥", "∼")

#let formula(node) = {
  if node == none { return none }
  let (kind, ..parts) = node
  if kind == "row" {
    for (part, following) in parts.zip((..parts, none).slice(1)) {
      // A line may break after an operator, but not to leave a 0 by itself.
      let is-tied = following == ("number", "0") and part.first() == "operator" and part.last() in "=≠<≤>≥"
      if is-tied { math.thick + math.class("normal", formula(part)) + math.thick } else { formula(part) }
    }
    []
  } else if kind == "variable" {
    glyphs(parts.first())
  } else if kind == "word" {
    text(font: "Libertinus Serif", style: "italic", size: 1.06em, parts.first())
  } else if kind == "number" {
    [#parts.first()]
  } else if node == ("sign", "△") {
    math.class("normal", text(size: 0.8em, glyphs("△")))
  } else if kind == "sign" {
    math.class(classes.at(parts.first(), default: "normal"), glyphs(parts.first()))
  } else if kind == "operator" {
    let sign = glyphs(parts.first())
    if parts.first() in relations { math.class("relation", sign) } else if parts.first() == ":" { math.class("punctuation", sign) + math.thick } else { sign }
  } else if kind == "function" {
    math.op(parts.first())
  } else if kind == "text" {
    math.class("normal", math.upright([#parts.first()]))
  } else if kind == "space" {
    math.thin
  } else if kind == "fenced" {
    let (opening, closing, body) = parts
    math.class("normal", math.lr([#glyphs(opening)#formula(body)#glyphs(closing)]))
  } else if kind == "fraction" {
    let fraction = math.frac(..parts.map(formula))
    if parts.all(part => part.first() == "number") { math.inline(fraction) } else { fraction }
  } else if kind == "root" {
    math.root(..parts.rev().map(formula))
  } else if kind == "script" {
    let (base, below, above) = parts
    if above != none and above.first() == "sign" and above.last().starts-with("′") {
      math.attach(formula(base), b: formula(below), tr: math.primes(above.last().clusters().len()))
    } else {
      math.attach(formula(base), b: formula(below), t: formula(above))
    }
  } else if kind == "accent" {
    let (base, accent) = parts
    if accent == "¯" { math.overline(formula(base)) } else if accent == "⏜" { math.overparen(formula(base)) } else { math.accent(formula(base), accent) }
  }
}

#let han = regex("\\p{Han}")

// A short formula is kept on one line. For `display`, fractions are at full size.
#let typeset(runs, display: false) = for (before, run, after) in ("", ..runs, "").windows(3) {
  if type(run) == str {
    run
  } else {
    let body = math.equation(if display { math.display(formula(run)) } else { formula(run) })
    // Chinese wants some space around a formula, and an italic capital leans into a space before it.
    if type(before) == str and before != "" { h(if before.ends-with(han) { 0.2em } else { 0.06em }) }
    if run.len() < 16 { box(body) } else { body }
    if type(after) == str and after.starts-with(han) { h(0.2em) }
  }
}
