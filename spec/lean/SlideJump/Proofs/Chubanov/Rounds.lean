import SlideJump.Proofs.Chubanov.Perceptron

/-! # The two searches together -/
namespace SlideJump.Chubanov.Call
variable {m n r spread t : Nat} {k : Fin n → Nat} {C : Call n m} {X Y : State n}

theorem Sized.generous (sized : C.Sized r k spread) (X : State n) :
    (C.onL X).Generous ∧ (X.limit = C.H → (C.onComplement X).Generous) := by
  obtain ⟨h, eq⟩ : ∃ h, C.H = h + spread := ⟨C.H - spread, by have := sized.hadamard [] .nil r.zero_le; omega⟩
  have tame : Tame C.Z h := tame sized.integer sized.rank sized.lengths fun rows distinct few => by
    have := sized.hadamard rows distinct few; omega
  refine ⟨by rw [onL, eq]; exact Search.generous tame sized.scales, fun last => ?_⟩
  rw [onComplement, last, eq]
  exact Search.generous tame fun i j => by have := sized.scales j i; omega

/-- What holds after `t` rounds. The limits that were given up allowed `n * spent` of them. -/
structure Reached (C : Call n m) (t : Nat) (X : State n) : Prop where
  onL : (C.onL X).Sound
  last : X.limit = C.H → (C.onComplement X).Sound
  early : X.limit ≠ C.H → 2 ≤ X.limit ∧ X.limit < C.H ∧ GoesOnComplement X
  count : ∃ spent, t ≤ (C.onL X).progress + (C.onComplement X).progress + n * spent ∧
    spent ≤ 3 * C.H ∧ (X.limit < C.H → 2 * spent ≤ 3 * X.limit)

theorem Reached.round (sized : C.Sized r k spread) (now : C.Reached t X) (round : C.Round X Y) :
    C.Reached (t + 1) Y := by
  obtain ⟨spent, count, few⟩ := now.count
  cases round with
  | @onL s _ cut _ =>
    have more : (C.onL X).progress < (C.onL (C.afterL X s)).progress := cut.progress
    have same : C.onComplement (C.afterL X s) = C.onComplement X := rfl
    exact ⟨now.onL.cut (space_linear ..) (sized.generous X).1 cut, now.last, now.early, spent, by rw [same]; omega, few⟩
  | @onComplement s _ cut =>
    have more : _ < (C.onComplement { X with depth := (C.onComplement X).deepen s }).progress := cut.progress
    have same (limit depth) : C.onL { X with limit, depth } = C.onL X := rfl
    simp only [afterComplement]
    split
    · rename_i again
      have early := (now.early (by omega)).1
      have most : (C.onComplement { X with depth := (C.onComplement X).deepen s }).progress ≤ n * (X.limit + 1) :=
        Search.progress_le _
      refine ⟨now.onL, fun _ => Search.sound_at_start, fun ne => ⟨?_, ?_, ⟨0, sized.nonempty⟩, rfl⟩,
        spent + (X.limit + 1), by rw [same, Nat.mul_add]; omega, by omega, ?_⟩ <;> dsimp only at * <;> omega
    · rename_i stays
      refine ⟨now.onL, fun last => (now.last last).cut (space_linear ..) ((sized.generous X).2 last) cut,
        fun ne => ?_, spent, by rw [same]; omega, few⟩
      have ⟨two, lt, _⟩ := now.early ne
      exact ⟨two, lt, by simpa [lt] using stays⟩

theorem reached (sized : C.Sized r k spread) {X : Nat → State n} (first : X 0 = C.start)
    (chain : Chain C.Round X t) : C.Reached t (X t) := by
  induction t with
  | zero =>
    rw [first]
    refine ⟨Search.sound_at_start, fun _ => Search.sound_at_start, fun ne => ⟨?_, ?_, ⟨0, sized.nonempty⟩, rfl⟩,
      0, by simp⟩ <;> simp only [start] at * <;> omega
  | succ t ih => exact (ih fun i lt => chain i (by omega)).round sized (chain t (by omega))

theorem Reached.lt (now : C.Reached t X) (nonempty : 0 < n) : t < C.roundBound := by
  obtain ⟨spent, count, few, -⟩ := now.count
  have le : X.limit ≤ C.H := by have := now.early; omega
  have first : _ ≤ n * (C.H + 1) := (C.onL X).progress_le
  have second := Nat.le_trans (C.onComplement X).progress_le (Nat.mul_le_mul_left n (Nat.add_le_add_right le 1))
  have third := Nat.mul_le_mul_left n few
  rw [roundBound, Nat.mul_assoc]
  rw [Nat.mul_left_comm] at third
  rw [Nat.mul_succ] at first second ⊢
  omega

theorem Reached.goes_on (sized : C.Sized r k spread) (now : C.Reached t X) : C.GoesOnL X ∨ GoesOnComplement X := by
  obtain ⟨x, mem, pos⟩ | ⟨y, j, mem, nonneg, pos⟩ := space_alternative C.Z C.inRange
  · exact .inl fun j =>
      now.onL.keeps (space_linear ..) (sized.generous X).1 ⟨mem, fun i => Rat.le_of_lt (pos i), pos j⟩
  · by_cases last : X.limit = C.H
    · exact .inr ((now.last last).shallow (space_linear ..) ⟨mem, nonneg, pos⟩)
    · exact .inr (now.early last).2.2

theorem answers_or_round (goes_on : C.GoesOnL X ∨ GoesOnComplement X) :
    (∃ positive x, C.Answers X positive x) ∨ ∃ Y, C.Round X Y := by
  obtain on | on := goes_on
  · obtain ⟨z, point⟩ | ⟨s, cut⟩ := (C.onL X).point_or_cut (space_linear ..)
    · exact .inl ⟨_, _, .point on point⟩
    · by_cases nonneg : ∀ j, 0 ≤ s j
      · exact .inl ⟨_, _, .normal on cut nonneg⟩
      · exact .inr ⟨_, .onL on cut (by simpa [Rat.not_le] using nonneg)⟩
  · obtain ⟨z, point⟩ | ⟨s, cut⟩ := (C.onComplement X).point_or_cut (space_linear ..)
    · exact .inl ⟨_, _, .witness on point⟩
    · exact .inr ⟨_, .onComplement on cut⟩

theorem Answers.solves {x} (answer : C.Answers X true x) : space C.Z C.inRange x ∧ ∀ j, 0 < x j := by
  cases answer with
  | point on point => exact ⟨point.1.1, fun j => Search.shrink_pos (point.2 j (on j))⟩

theorem Answers.shows {y} (answer : C.Answers X false y) : ∃ j, Shows (space C.Z !C.inRange) j y := by
  cases answer with
  | @normal s on cut nonneg =>
    obtain ⟨j, halves⟩ := cut.2.2
    refine ⟨j, space_of_orthogonal fun x mem => ?_, fun i => Rat.mul_nonneg (Rat.le_of_lt (Search.factor_pos ..)) (nonneg i),
      Rat.mul_pos (Search.factor_pos ..) (pos_of_halvings halves)⟩
    rw [← cut.1 _ (Search.scaled_stretch (S := C.onL X) mem fun j out => (out (on j)).elim)]
    exact sum_congr fun i => by simp only [Search.stretch]; rw [Rat.mul_comm _ (s i), Rat.mul_assoc]
  | @witness z on point =>
    obtain ⟨j, top⟩ := on
    refine ⟨j, point.1.1, fun i => ?_, Search.shrink_pos (point.2 j (show X.depth j ≤ _ by omega))⟩
    by_cases keeps : (C.onComplement X).Keeps i
    · exact Rat.le_of_lt (Search.shrink_pos (point.2 i keeps))
    · simp [Search.shrink, point.1.2 i keeps, Rat.div_def]

end SlideJump.Chubanov.Call
