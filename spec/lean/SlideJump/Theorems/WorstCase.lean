import SlideJump.Proofs.Tower.Bits
import SlideJump.Proofs.Tower.Forced
import SlideJump.Proofs.Tower.Steep
import SlideJump.Theorems.Variants

/-! # The worst case is exponential, even in the normal form -/
namespace SlideJump
open LP
variable {n k : Nat} {s : Rat} {x : Nat → Vec (n + 3)}

/-- The tower, with `2n + 3` rows and `n + 3` unknowns, is in the normal form. It meets the input conditions,
with `c` as its start. -/
theorem tower_input (n : Nat) : (tower n).Normalised ∧ (tower n).Input (tower n).c := by
  obtain ⟨normal, X, path, nonneg, t, low, axis⟩ := tower_path n
  obtain ⟨d, e, -⟩ := path.edges 0 (Nat.two_pow_pos n)
  refine ⟨normal, fun m => by rw [normal.slope]; decide +kernel,
    fun y hy => Rat.le_trans nonneg (path.ends.2 y hy), fun m => Rat.le_trans (e.first m) ?_⟩
  rw [axis, dot_smul, normal.slope]
  clear axis nonneg; grind

example := tower_input 3

/-- No numerator or denominator in the tower's `A`, `b` or `c` is above `2 ^ (1000 (n + 1))` in size. -/
theorem tower_bits (n : Nat) : (tower n).HasBits (1000 * (n + 1)) := tower_sized n

example := tower_bits 3

/-- From its start `c`, each of the three rules has a run to an optimum of the tower. -/
theorem tower_runs_exist (n : Nat) :
    ∀ rule ∈ [(tower n).SteepestMove, (tower n).ConeJumpsMove, (tower n).ConeMove],
      ∃ x k, x 0 = (tower n).c ∧ Chain rule x k ∧ (tower n).Optimal (x k) := by
  obtain ⟨normal, -, bounded, start⟩ := tower_input n
  have loose {x k} (first : x 0 = (tower n).c) (run : Chain (tower n).SteepestMove x k) :=
    loose_moves_terminate (first ▸ start) (loose_of (steepest_follows normal).loose run (first ▸ start))
  simp only [List.forall_mem_cons]
  refine ⟨?_, ?_, ?_, nofun⟩
  · obtain ⟨x, k, first, run, stuck⟩ := Chain.exists_maximal _ fun _ _ first run => (loose first run).2
    exact ⟨x, k, first, run, Classical.not_not.1 (mt (steepest_progress normal bounded (loose first run).1) stuck)⟩
  · obtain ⟨x, k, first, run, stuck⟩ := Chain.exists_maximal (tower n).c fun _ _ first run =>
      (cone_jumps_correct (first ▸ start) run).1
    have ends := (cone_jumps_correct (first ▸ start) run).2.resolve_left stuck
    exact ⟨x, k, first, run, (ends.resolve_right bounded.not_unbounded).2⟩
  · obtain ⟨x, k, first, run, stuck⟩ := Chain.exists_maximal (tower n).c fun _ _ first run =>
      (cone_terminates (first ▸ start) run).2.1
    have ends := (cone_terminates (first ▸ start) run).2.2.resolve_left stuck
    exact ⟨x, k, first, run, (ends.resolve_right fun ⟨_, _, _, ray⟩ => bounded.not_unbounded ray).2⟩

example := tower_runs_exist 3

/-- With `steepest` and any steps below `h / 2`, every run from an admissible multiple of `c` to an optimum of the
tower is a run of Algorithm 1 with exactly `2 ^ n - 1` jumps. -/
theorem tower_steepest (start : x 0 = s • (tower n).c) (feasible : (tower n).Feasible (x 0))
    (run : Chain (tower n).SteepestMove x k) (ends : (tower n).Optimal (x k)) :
    (tower n).Run x k ∧ (tower n).jumps x k = 2 ^ n - 1 :=
  have ⟨normal, _, path, _, _, _, axis⟩ := tower_path n
  ⟨fun i lt => (run i lt).legal,
    path.jumps (Nat.two_pow_pos n) normal (steepest_follows normal) axis start feasible run ends⟩

example := tower_steepest (n := 3) (s := 1)
  ((tower_runs_exist 3 _ (.head _)).choose_spec.choose_spec.1.trans one_smul.symm)
  |> fun count => have ⟨first, run, ends⟩ := (tower_runs_exist 3 _ (.head _)).choose_spec.choose_spec
    count (by rw [first]; exact (tower_input 3).2.feasible) run ends

/-- From such a start to an optimum of the tower, `cone-jumps` makes exactly `2 ^ n - 1` jumps, whatever its
steps. The variant `cone` makes at least `2 ^ n` moves. -/
theorem tower_cone (start : x 0 = s • (tower n).c) (feasible : (tower n).Feasible (x 0))
    (ends : (tower n).Optimal (x k)) :
    (Chain (tower n).ConeJumpsMove x k → (tower n).jumps x k = 2 ^ n - 1) ∧
    (Chain (tower n).ConeMove x k → 2 ^ n ≤ k) :=
  have ⟨normal, _, path, _, _, _, axis⟩ := tower_path n
  ⟨(path.jumps (Nat.two_pow_pos n) normal cone_jumps_follows axis start feasible · ends),
    (path.moves (Nat.two_pow_pos n) normal axis start feasible · ends)⟩

example := tower_cone (n := 3) (s := 1)
  ((tower_runs_exist 3 _ (.tail _ (.head _))).choose_spec.choose_spec.1.trans one_smul.symm)
  |> fun count => have ⟨first, run, ends⟩ := (tower_runs_exist 3 _ (.tail _ (.head _))).choose_spec.choose_spec
    (count (by rw [first]; exact (tower_input 3).2.feasible) ends).1 run

/-- In the normal form, no polynomial in `M`, `N` and the bits of an entry bounds the jumps of Algorithm 1. None
does even with `steepest` and steps below `h / 2`. -/
theorem jumps_not_polynomial : ¬ PolynomialBound LP.Move LP.jumps ∧ ¬ PolynomialBound SteepestMove LP.jumps := by
  refine ⟨fun ⟨degree, bound⟩ => ?_, fun ⟨degree, bound⟩ => ?_⟩
  all_goals
    obtain ⟨n, large⟩ := outgrows degree
    obtain ⟨normal, input⟩ := tower_input n
    obtain ⟨x, k, first, run, ends⟩ := tower_runs_exist n _ (.head _)
    obtain ⟨legal, count⟩ := tower_steepest (first.trans one_smul.symm) (first ▸ input.feasible) run ends
    exact Nat.not_le.2 large (count ▸ bound _ _ _ _ x k normal input (tower_bits n) first ‹_›)

example := jumps_not_polynomial

/-- No such polynomial bounds the jumps of `cone-jumps`, and none the moves of `cone`. -/
theorem cone_moves_not_polynomial :
    ¬ PolynomialBound ConeJumpsMove LP.jumps ∧ ¬ PolynomialBound ConeMove fun _ _ moves => moves := by
  refine ⟨fun ⟨degree, bound⟩ => ?_, fun ⟨degree, bound⟩ => ?_⟩
  all_goals
    obtain ⟨n, large⟩ := outgrows degree
    obtain ⟨normal, input⟩ := tower_input n
  · obtain ⟨x, k, first, run, ends⟩ := tower_runs_exist n _ (.tail _ (.head _))
    have count := (tower_cone (first.trans one_smul.symm) (first ▸ input.feasible) ends).1 run
    exact Nat.not_le.2 large (count ▸ bound _ _ _ _ x k normal input (tower_bits n) first run)
  · obtain ⟨x, k, first, run, ends⟩ := tower_runs_exist n _ (.tail _ (.tail _ (.head _)))
    have count := (tower_cone (first.trans one_smul.symm) (first ▸ input.feasible) ends).2 run
    have : k ≤ _ := bound _ _ _ _ x k normal input (tower_bits n) first run
    omega

example := cone_moves_not_polynomial

end SlideJump
