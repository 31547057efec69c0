/-! # The vertices of the Klee–Minty cube, in order of height

A vertex is a choice `σ i`, for each unknown, between its upper row and its lower row. -/
namespace SlideJump.Cube
variable {σ τ : Nat → Bool} {n i : Nat}

/-- The vertex's unknowns, counted from 1. -/
def height (σ : Nat → Bool) : Nat → Rat
  | 0 => 0
  | i + 1 => if σ i then 1 - height σ i / 3 else height σ i / 3

/-- How many vertices of the cube on the first unknowns lie lower. This is the reflected Gray code. -/
def rank (σ : Nat → Bool) : Nat → Nat
  | 0 => 0
  | i + 1 => if σ i then 2 ^ (i + 1) - 1 - rank σ i else rank σ i

def flip (σ : Nat → Bool) (i : Nat) : Nat → Bool := fun j => if j = i then !σ j else σ j

theorem height_bounds (σ : Nat → Bool) (n : Nat) : 0 ≤ height σ n ∧ height σ n ≤ 1 := by
  induction n with
  | zero => exact ⟨Rat.le_refl, show (0 : Rat) ≤ 1 by decide⟩
  | succ n ih => rw [height]; split <;> grind

theorem rank_lt (σ : Nat → Bool) (n : Nat) : rank σ n < 2 ^ n := by
  induction n with
  | zero => simp [rank]
  | succ n ih => simp only [rank]; split <;> omega

theorem height_le (le : rank σ n ≤ rank τ n) : height σ n ≤ height τ n ∧
    (rank σ n < rank τ n → height σ n < height τ n) := by
  induction n generalizing σ τ with
  | zero => simp [height, rank]
  | succ n ih =>
    have := rank_lt σ n; have := rank_lt τ n
    have := height_bounds σ n; have := height_bounds τ n
    simp only [height, rank] at le ⊢
    cases hσ : σ n <;> cases hτ : τ n <;> simp only [hσ, hτ, if_true, Bool.false_eq_true, if_false] at le ⊢
    · have := ih le; grind
    · grind
    · omega
    · obtain ⟨weak, strict⟩ := @ih τ σ (by omega)
      exact ⟨by grind, fun _ => by have := strict (by omega); grind⟩

theorem rank_flip_later (le : n ≤ i) : rank (flip σ i) n = rank σ n := by
  induction n with
  | zero => rfl
  | succ n ih => simp [rank, ih (by omega), flip, show n ≠ i by omega]

/-- The first flip that lowers a vertex leads to the next lower one, and likewise upwards. -/
theorem first_flip (σ : Nat → Bool) (n : Nat) :
    (0 < rank σ n → ∃ i, i < n ∧ rank (flip σ i) n + 1 = rank σ n ∧ ∀ j, j < i → rank σ n ≤ rank (flip σ j) n) ∧
    (rank σ n + 1 < 2 ^ n →
      ∃ i, i < n ∧ rank (flip σ i) n = rank σ n + 1 ∧ ∀ j, j < i → rank (flip σ j) n ≤ rank σ n) := by
  induction n with
  | zero => simp [rank]
  | succ n ih =>
    have bound := rank_lt σ n
    have early (j) (lt : j < n) : rank (flip σ j) n < 2 ^ n ∧
        rank (flip σ j) (n + 1) = if σ n then 2 ^ (n + 1) - 1 - rank (flip σ j) n else rank (flip σ j) n :=
      ⟨rank_lt .., by simp [rank, flip, show n ≠ j by omega]⟩
    have last : rank (flip σ n) (n + 1) = if σ n then rank σ n else 2 ^ (n + 1) - 1 - rank σ n := by
      rw [rank, rank_flip_later n.le_refl]; cases h : σ n <;> simp [flip, h]
    rw [rank]
    cases hσ : σ n <;> simp only [hσ, if_true, Bool.false_eq_true, if_false] at early last ⊢ <;>
      refine ⟨fun _ => ?_, fun _ => ?_⟩
    · obtain ⟨i, lt, next, before⟩ := ih.1 (by omega)
      exact ⟨i, by omega, by have := early i lt; omega,
        fun j hj => by have := early j (by omega); have := before j hj; omega⟩
    · by_cases inside : rank σ n + 1 < 2 ^ n
      · obtain ⟨i, lt, next, before⟩ := ih.2 inside
        exact ⟨i, by omega, by have := early i lt; omega,
          fun j hj => by have := early j (by omega); have := before j hj; omega⟩
      · exact ⟨n, by omega, by omega, fun j hj => by have := early j hj; omega⟩
    · by_cases inside : rank σ n + 1 < 2 ^ n
      · obtain ⟨i, lt, next, before⟩ := ih.2 inside
        exact ⟨i, by omega, by have := early i lt; omega,
          fun j hj => by have := early j (by omega); have := before j hj; omega⟩
      · exact ⟨n, by omega, by omega, fun j hj => by have := early j hj; omega⟩
    · obtain ⟨i, lt, next, before⟩ := ih.1 (by omega)
      exact ⟨i, by omega, by have := early i lt; omega,
        fun j hj => by have := early j (by omega); have := before j hj; omega⟩

/-- The vertex just under the top one, in the cube on `n + 1` unknowns. -/
def second (n : Nat) : Nat → Bool := fun i => (i == 0) != (i == n)

theorem second_early (lt : i < n) : height (second n) (i + 1) = (1 / 3) ^ i ∧ rank (second n) (i + 1) = 1 := by
  induction i with
  | zero => simp [height, rank, second, show 0 ≠ n by omega]; grind
  | succ i ih =>
    rw [height, rank, (ih (by omega)).1, (ih (by omega)).2]
    simp [second, show i + 1 ≠ n by omega]; grind

theorem second_last (n : Nat) :
    height (second n) (n + 1) = 1 - (1 / 3) ^ n ∧ rank (second n) (n + 1) = 2 ^ (n + 1) - 2 := by
  cases n with
  | zero => decide +kernel
  | succ n =>
    rw [height, rank, (second_early n.lt_succ_self).1, (second_early n.lt_succ_self).2]
    simp [second]; grind

end SlideJump.Cube
