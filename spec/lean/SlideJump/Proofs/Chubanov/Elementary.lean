import SlideJump.Proofs.Chubanov.Hadamard
import SlideJump.Proofs.Chubanov.Subspaces

/-! # A coordinate that can be positive need not be tiny -/
namespace SlideJump.Chubanov
variable {m n h : Nat} {V : Vec n → Prop} {Z : Mat n m} {x : Vec n} {j : Fin n}

/-- A non-negative vector of `V` that is positive at `j`. -/
structure Shows (V : Vec n → Prop) (j : Fin n) (x : Vec n) : Prop where
  mem : V x
  nonneg : ∀ i, 0 ≤ x i
  pos : 0 < x j

/-- The ratio test shrinks the support, until `x j` determines the vector. -/
theorem Shows.elementary (lin : Linear V) (shows : Shows V j x) :
    ∃ e, Shows V j e ∧ ∀ u, V u → (∀ i, e i = 0 → u i = 0) → u j = 0 → ∀ i, u i ≤ 0 := by
  suffices ∀ (size) (l : List (Fin n)) (x), l.length < size → Shows V j x → (∀ i, x i ≠ 0 → i ∈ l) → _ from
    this _ (List.finRange n) x (Nat.lt_succ_self _) shows fun i _ => List.mem_finRange i
  clear shows
  intro size
  induction size with
  | zero => nofun
  | succ size ih =>
    intro l x short shows within
    refine Classical.byContradiction fun none => none ⟨x, shows, fun u hu inside uj i => Rat.not_lt.1 fun pos => none ?_⟩
    obtain ⟨k, uk, least⟩ := exists_least (p := fun i => 0 < u i) (fun i => x i / u i) ⟨i, pos⟩
    obtain ⟨t, ht, -, nonneg⟩ := exists_quotient (x k) uk
    rw [← ht, Rat.mul_div_cancel (Rat.ne_of_gt uk)] at least
    have mem := within k fun zero => Rat.ne_of_gt uk (inside k zero)
    refine ih (l.erase k) (x + (-t) • u) ?_ ⟨lin.add _ shows.mem hu, fun i => ?_, ?_⟩ fun i ne => ?_
    · have := List.length_erase_of_mem mem; have := List.length_pos_of_mem mem; omega
    · rw [add_apply, smul_apply, Rat.neg_mul, ← Rat.sub_eq_add_neg, ← Rat.le_iff_sub_nonneg]
      by_cases pos : 0 < u i
      · have := Rat.mul_le_mul_of_nonneg_right (least i pos) (Rat.le_of_lt pos)
        rwa [Rat.div_mul_cancel (Rat.ne_of_gt pos)] at this
      · have := Rat.mul_le_mul_of_nonneg_left (Rat.not_lt.1 pos) (nonneg (shows.nonneg k))
        exact Rat.le_trans (Rat.mul_zero t ▸ this) (shows.nonneg i)
    · simpa [uj, Rat.add_zero] using shows.pos
    · simp only [add_apply, smul_apply] at ne
      exact (List.mem_erase_of_ne fun eq => ne (by rw [eq, Rat.neg_mul, ht, Rat.add_neg_cancel])).2
        (within i fun zero => by simp [zero, inside i zero, Rat.add_zero] at ne)

theorem le_of_balance {a b c d : Rat} (eq : 0 - a * 1 - b * c = 0) (le : -c * b ≤ d) : a ≤ d := by grind only

theorem le_of_multiple {a b c d : Rat} (eq : a + -b * c ≤ 0) (le : c * b ≤ d) : a ≤ d := by grind only

theorem Tame.bounded (tame : Tame Z h) {side} (shows : Shows (space Z side) j x) :
    ∃ e, Shows (space Z side) j e ∧ ∀ i, e i ≤ 2 ^ h * e j := by
  have lin := space_linear Z side
  obtain ⟨e, shows, least⟩ := shows.elementary lin
  refine ⟨e, shows, fun i => ?_⟩
  have pos := shows.pos
  cases side
  · have one : 1 * e j ≤ 2 ^ h * e j := Rat.mul_le_mul_of_nonneg_right (two_pow_le.2 h.zero_le) (shows.nonneg j)
    by_cases same : i = j
    · rwa [same, ← Rat.one_mul (e j), ← Rat.mul_assoc, Rat.mul_one]
    by_cases zero : e i = 0
    · exact zero ▸ Rat.mul_nonneg (Rat.le_of_lt (two_pow_pos h)) (shows.nonneg j)
    let D (l) := e l ≠ 0 ∧ l ≠ i ∧ l ≠ j
    obtain ⟨v, ker, ne⟩ : ∃ v, Ker Z D v ∧ Z i ⬝ v ≠ 0 := Classical.byContradiction fun none => by
      obtain ⟨y, support, eq⟩ := exists_span Z D (Z i) (by simpa using none)
      have := least (unit i - y) (funext fun l => by simp [transpose, eq, Rat.sub_self])
      have off (l) (out : ¬ D l) : (unit i - y) l = unit i l := by
        rw [sub_apply, Classical.not_not.1 (mt (support l) out), Rat.sub_eq_add_neg, Rat.neg_zero, Rat.add_zero]
      have := this (fun l hl => (off l (·.1 hl)).trans (if_neg fun eq : l = i => zero (eq ▸ hl)))
        ((off j (·.2.2 rfl)).trans (if_neg (Ne.symm same))) i
      rw [off i (·.2.1 rfl), unit, if_pos rfl] at this
      exact absurd this (by decide)
    obtain ⟨y, ker, unity, small⟩ := tame D i v ker ne
    have total := space_orthogonal (side := true) ⟨y, rfl⟩ shows.mem
    have rest : (e - e i • unit i - e j • unit j) ⬝ Z *ᵥ y = 0 := dot_eq_zero fun l => by
      by_cases li : l = i
      · simp [li, unit, same, Rat.sub_self]
      by_cases lj : l = j
      · simp [lj, unit, Ne.symm same, Rat.sub_eq_add_neg, Rat.add_zero, Rat.add_neg_cancel]
      by_cases el : e l = 0
      · simp [unit, li, lj, el, Rat.sub_self]
      · simp [ker l ⟨el, li, lj⟩]
    simp only [sub_dot, smul_dot, unit_dot, mulVec_apply, total, unity] at rest
    have := Rat.mul_le_mul_of_nonneg_right (small j).2 (shows.nonneg j)
    exact le_of_balance rest this
  · obtain ⟨v, rfl⟩ := shows.mem
    obtain ⟨y, ker, unity, small⟩ := tame (fun l => Z l ⬝ v = 0) j v (fun _ => id) (Rat.ne_of_gt pos)
    have := least _ (lin.add (-(Z j ⬝ v)) shows.mem ⟨y, rfl⟩)
    simp only [add_apply, smul_apply, mulVec_apply] at this pos ⊢
    have same := this (fun l zero => by simp [zero, ker l zero, Rat.add_zero]) (by simp [unity, Rat.add_neg_cancel]) i
    have := Rat.mul_le_mul_of_nonneg_right (small i).1 (Rat.le_of_lt pos)
    exact le_of_multiple same this

end SlideJump.Chubanov
