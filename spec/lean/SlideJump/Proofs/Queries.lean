import SlideJump.Model.Queries
import SlideJump.Proofs.Vectors

/-! # Facial reduction is right, and asks few questions -/
namespace SlideJump.Asking
variable {α β : Type} {d : Nat} {oracle : Separator d}

@[simp] theorem result_andThen (first : Asking d α) (f : α → Asking d β) :
    (first.andThen f).result oracle = (f (first.result oracle)).result oracle := by
  induction first <;> simp [andThen, result, *]

@[simp] theorem questions_andThen (first : Asking d α) (f : α → Asking d β) :
    (first.andThen f).questions oracle = (f (first.result oracle)).questions oracle + first.questions oracle := by
  induction first <;> simp [andThen, result, questions, Nat.add_assoc, *]

theorem scan_questions (rows : List (Vec d)) : (scan rows).questions oracle ≤ rows.length := by
  induction rows with
  | nil => exact Nat.le_refl _
  | cons a rows ih =>
    rw [scan, questions_andThen]
    cases (scan rows).result oracle <;> simp only [questions, List.length_cons] <;> omega

theorem reduce_questions (left) (rows : List (Vec d)) (goal) :
    (reduce left rows goal).questions oracle ≤ left * (rows.length + 1) := by
  induction left generalizing rows goal with
  | zero => exact Nat.zero_le _
  | succ left ih =>
    rw [reduce, questions_andThen, Nat.succ_mul]
    refine Nat.add_le_add ?_ (Nat.le_trans (scan_questions _) (Nat.succ_le_succ (List.length_filter_le ..)))
    split
    · exact Nat.zero_le _
    split
    · exact Nat.zero_le _
    · simp only [questions_andThen, questions, Nat.zero_add]
      exact Nat.le_trans (ih ..) (by simp)

theorem top_up (q : Rat) : 0 ≤ max (1 - q) 0 ∧ 0 < q + max (1 - q) 0 := by grind

theorem scan_right (right : oracle.Right) (rows : List (Vec d)) :
    match (scan rows).result oracle with
    | .inl y => ∀ b ∈ rows, 0 < b ⬝ y
    | .inr a => a ∈ rows ∧ ∀ z, (∀ b ∈ rows, 0 ≤ b ⬝ z) → a ⬝ z = 0 := by
  induction rows with
  | nil => simp [scan, result]
  | cons a rows ih =>
    rw [scan, result_andThen]
    cases found : (scan rows).result oracle with
    | inr forced => rw [found] at ih; exact ⟨.tail _ ih.1, fun z hz => ih.2 z fun b mem => hz b (.tail _ mem)⟩
    | inl y =>
      rw [found] at ih
      have answer := right (a :: rows)
      simp only [result]
      cases asked : oracle (a :: rows) <;> rw [asked] at answer
      case some => exact answer
      refine ⟨.head _, fun z hz => Rat.le_antisymm (Rat.not_lt.1 fun pos => answer ?_) (hz a (.head _))⟩
      -- Enough of `z` would make `y` a strict solution of this row too.
      obtain ⟨t, ht, -, nonneg⟩ := exists_quotient (max (1 - a ⬝ y) 0) pos
      simp only [List.forall_mem_cons] at hz ⊢
      refine ⟨y + t • z, by rw [dot_add, dot_smul, ht]; exact (top_up _).2, fun b mem => ?_⟩
      rw [dot_add, dot_smul]
      exact Std.lt_of_lt_of_le (ih b mem)
        (by simpa only [Rat.add_zero] using Rat.add_le_add_left.2 (Rat.mul_nonneg (nonneg (top_up _).1) (hz.2 b mem)))

abbrev Meets (rows : List (Vec d)) (goal z : Vec d) : Prop := (∀ b ∈ rows, 0 ≤ b ⬝ z) ∧ 0 < goal ⬝ z

theorem reduce_right (right : oracle.Right) (left) (rows : List (Vec d)) (goal) (unknowns : List (Fin d))
    (few : unknowns.length ≤ left) (within : ∀ b ∈ goal :: rows, ∀ j, b j ≠ 0 → j ∈ unknowns) :
    match (reduce left rows goal).result oracle with
    | some z => Meets rows goal z
    | none => ∀ z, ¬ Meets rows goal z := by
  induction left generalizing rows goal unknowns with
  | zero =>
    have zero : goal = 0 := funext fun j => Classical.not_not.1 fun ne => by
      have := List.length_pos_of_mem (within goal (.head _) j ne); omega
    simp [reduce, result, Meets, zero, Rat.lt_irrefl]
  | succ left ih =>
    have scanned := scan_right right (goal :: rows.filter (· ≠ 0))
    rw [reduce, result_andThen]
    generalize (scan _).result oracle = found at scanned
    obtain y | a := found
    · refine ⟨fun b mem => ?_, scanned goal (.head _)⟩
      by_cases zero : b = 0
      · simp [zero]
      · exact Rat.le_of_lt (scanned b (by simp [mem, zero]))
    have mem : a = goal ∨ a ∈ rows ∧ a ≠ 0 := by simpa using scanned.1
    have forced (z) (hz : Meets rows goal z) : a ⬝ z = 0 :=
      scanned.2 z (List.forall_mem_cons.2 ⟨Rat.le_of_lt hz.2, fun b mem => hz.1 b (List.mem_filter.1 mem).1⟩)
    dsimp only
    cases pivot : (List.finRange d).find? (a · ≠ 0) with
    | none =>
      have zero : a = 0 := funext (by simpa [List.mem_finRange] using pivot)
      obtain rfl := mem.resolve_right (·.2 zero)
      exact fun z hz => Rat.ne_of_gt hz.2 (forced z hz)
    | some p =>
      have ne : a p ≠ 0 := by simpa using List.find?_some pivot
      have inside := within a (List.mem_cons.2 (mem.imp_right And.left))
      have inner := ih (rows.map fun b => b - (b p / a p) • a) (goal - (goal p / a p) • a) (unknowns.erase p)
        (by rw [List.length_erase_of_mem (inside p ne)]; omega) <| by
          rw [← List.map_cons (f := fun b : Vec d => b - (b p / a p) • a), List.forall_mem_map]
          intro b mem j used
          simp only [sub_apply, smul_apply] at used
          refine (List.mem_erase_of_ne fun same => used (by rw [same, Rat.div_mul_cancel ne, Rat.sub_self])).2 ?_
          by_cases zero : a j = 0
          · exact within b mem j fun also => used (by simp [zero, also, Rat.sub_self])
          · exact inside j zero
      simp only [result_andThen, result]
      generalize (reduce ..).result oracle = found at inner
      simp only [Meets, List.forall_mem_map, sub_dot, smul_dot] at inner
      cases found with
      | none => exact fun z hz => inner z (by simpa [forced z hz, Rat.sub_eq_add_neg, Rat.add_zero] using hz)
      | some y =>
        have swap (b : Vec d) : a ⬝ y / a p * b p = b p / a p * a ⬝ y := by
          rw [Rat.div_def, Rat.div_def, Rat.mul_comm, Rat.mul_comm (a ⬝ y), Rat.mul_assoc]
        simpa only [Option.map, Meets, dot_sub, dot_smul, dot_unit, swap] using inner

end Asking

open Classical in
theorem Separator.exists_right {d : Nat} : ∃ oracle : Separator d, oracle.Right :=
  ⟨fun B => if h : ∃ y, ∀ b ∈ B, 0 < b ⬝ y then some h.choose else none, fun B => by
    by_cases h : ∃ y, ∀ b ∈ B, 0 < b ⬝ y
    · simp only [dif_pos h]; exact h.choose_spec
    · simp only [dif_neg h]; exact h⟩

end SlideJump
