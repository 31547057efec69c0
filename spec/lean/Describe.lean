import Lean
import SlideJump

/-! # What was proved, as JSON on standard output

Run with `lake env lean Describe.lean`. The headline theorems are those under `SlideJump/Theorems`. -/
open Lean SlideJump

@[app_unexpander sum] def printSum : PrettyPrinter.Unexpander
  | `($_ fun $i:ident => $term) => `(∑ $i, $term)
  | _ => throw ()

/-- The project's own definitions that the meaning of `name` rests on. A theorem's proof is no part of that. -/
partial def reach (env : Environment) (seen : NameSet) (name : Name) : NameSet := Id.run do
  let some index := env.getModuleIdxFor? name | return seen
  let some constant := env.find? name | return seen
  if seen.contains name || !(`SlideJump).isPrefixOf env.header.modules[index.toNat]!.module then return seen
  let used := if constant.isTheorem then constant.type.getUsedConstantsAsSet else constant.getUsedConstantsAsSet
  return used.foldl (reach env) (seen.insert name)

/-- The lines of the translated Python that a theorem is about. -/
def pythonLines (name : Name) : MetaM (Array Nat) := do
  let env ← getEnv
  let generated := env.getModuleIdx? `SlideJump.Python.Generated
  (reach env {} name).toArray.filterMapM fun used => do
    unless env.getModuleIdxFor? used == generated do return none
    return (← findDeclarationRanges? used).map (·.selectionRange.pos.line)

def describe (module name : Name) : MetaM (Option Json) := do
  -- Lean's own auxiliary theorems have no place in the source.
  let some ranges ← findDeclarationRanges? name | return none
  let statement ← PrettyPrinter.ppSignature name
  return some <| json% {
    name: $(name.replacePrefix `SlideJump .anonymous |>.replacePrefix `Sjref .anonymous),
    docstring: $((← findDocString? (← getEnv) name).getD ""),
    statement: $(statement.fmt.pretty 100),
    axioms: $((← collectAxioms name).qsort Name.lt),
    file: $("/".intercalate (module.components.map toString) ++ ".lean"),
    first_line: $(ranges.range.pos.line),
    last_line: $(ranges.range.endPos.line),
    python: $(← pythonLines name) }

run_meta do
  let header := (← getEnv).header
  let mut theorems := #[]
  let mut axioms : NameSet := {}
  for module in header.moduleNames, data in header.moduleData do
    unless (`SlideJump).isPrefixOf module do continue
    for constant in data.constants do
      axioms := axioms.insertMany (← collectAxioms constant.name)
      if (`SlideJump.Theorems).isPrefixOf module && constant.isTheorem then
        theorems := theorems ++ (← describe module constant.name).toArray
  IO.println (json% { axioms: $(axioms.toArray), theorems: $theorems }).compress
