import SlideJump.Model.Tower
import SlideJump.Proofs.Tower.Edges

/-! # One fold cuts every edge in two -/
namespace SlideJump
variable {M N : Nat} {a b : Rat}

@[simp] theorem cons_dot_cons (u v : Vec N) : cons a u ⬝ cons b v = a * b + u ⬝ v := rfl

@[simp] theorem cons_add_cons (u v : Vec N) : cons a u + cons b v = cons (a + b) (u + v) :=
  funext (Fin.cases rfl fun _ => rfl)

@[simp] theorem smul_cons (u : Vec N) : a • cons b u = cons (a * b) (a • u) :=
  funext (Fin.cases rfl fun _ => rfl)

theorem cons_congr {u v : Vec N} (head : a = b) (tail : ∀ i, u i = v i) : cons a u = cons b v := by
  rw [head, funext tail]

theorem exists_cons (z : Vec (N + 1)) : ∃ a u, z = cons a u :=
  ⟨z 0, fun i => z i.succ, funext (Fin.cases rfl fun _ => rfl)⟩

theorem forall_folded {p : Fin (M + 2) → Prop} :
    (∀ m, p m) ↔ p (.natAdd M 0) ∧ p (.natAdd M 1) ∧ ∀ m : Fin M, p (m.castAdd 2) := by
  rw [forall_blocks, Fin.forall_fin_two, and_comm, and_assoc]

namespace LP
variable {P : LP M N} {x d f last : Vec N} {Λ T : Rat}

/-- The bounds on the data that the induction carries. By `floor`, `last` is a sharp optimum. -/
structure Tame (P : LP M N) (f last : Vec N) (Λ : Rat) : Prop where
  big : 2 ≤ Λ
  head : f ⬝ f ≤ 1 ∧ 0 ≤ f ⬝ P.c ∧ f ⬝ P.c ≤ 1
  cost : P.c ⬝ P.c ≤ Λ * Λ
  rows : ∀ m, P.A m ⬝ P.A m ≤ 5 ∧ -Λ ≤ P.A m ⬝ P.c
  ends : 0 ≤ P.c ⬝ last ∧ (f ⬝ last = 0 ∨ f ⬝ last = 1)
  floor : ∀ x σ, 0 ≤ σ → (∀ m, P.b m - σ ≤ P.A m ⬝ x) →
    f ⬝ x - f ⬝ last ≤ 2 * (P.c ⬝ x - P.c ⬝ last) + Λ * σ ∧ f ⬝ last - f ⬝ x ≤ 2 * (P.c ⬝ x - P.c ⬝ last) + Λ * σ

theorem Tame.fold (tame : P.Tame f last Λ) : (P.fold f).Tame (cons 1 0) (cons 1 last) (10 * Λ) := by
  obtain ⟨big, head, cost, rows, ends, floor⟩ := tame
  refine ⟨by grind, by simp [LP.fold]; grind, ?_, forall_folded.2 ?_, by simp [LP.fold]; grind, fun y σ nonneg => ?_⟩
  · have := mul_sign (Λ - 2) (Λ + 2); simp [LP.fold]; grind
  · simp [LP.fold]; grind
  · obtain ⟨z, x, rfl⟩ := exists_cons y
    have room := Rat.mul_le_mul_of_nonneg_right big nonneg
    rw [forall_folded]
    simp only [LP.fold, append_front, append_back, cons_zero, cons_one, cons_dot_cons, smul_dot, zero_dot,
      Rat.zero_mul, Rat.zero_add, Rat.mul_assoc 10]
    intro ⟨up, down, old⟩
    have near := floor x σ nonneg old
    have sides := ends.2
    clear floor rows head cost old ends big
    generalize Λ * σ = slack, P.c ⬝ x = cost, P.c ⬝ last = least, f ⬝ x = here, f ⬝ last = there at *
    replace up : 1 - σ - 2 * (2 * (cost - least) + slack) ≤ z := by rcases sides with rfl | rfl <;> grind
    replace near : 0 ≤ 2 * (cost - least) + slack := by clear up down sides; grind
    clear down sides
    grind

/-- What the induction knows of each edge. -/
structure Sweep (P : LP M N) (f : Vec N) (Λ T : Rat) (x d : Vec N) : Prop extends P.Edge x d where
  sweeps : f ⬝ x = 0 ∧ f ⬝ d = 1 ∨ f ⬝ x = 1 ∧ f ⬝ d = -1
  drop : -Λ ≤ P.c ⬝ d ∧ P.c ⬝ d ≤ -1
  long : T * -(P.c ⬝ d) ≤ d ⬝ d
  enters : ∃ m, P.D (x + d) m ∧ Λ * P.A m ⬝ d ≤ P.c ⬝ d
  sharp : ∀ z σ, 0 ≤ σ → (∀ m, P.Holds x d m → -σ ≤ P.A m ⬝ z) → ∃ (t : Rat) (e : Vec N), z = t • d + e ∧
    ∀ s, s = f ⬝ e ∨ s = -(f ⬝ e) ∨ s = d ⬝ e ∨ s = -(d ⬝ e) → s ≤ 2 * P.c ⬝ e + Λ * σ

/-- The half of the edge from `x` to `x + d` that starts at the share `θ` of it, which is 0 or 1/2. -/
abbrev halfStart (θ : Rat) (x d : Vec N) : Vec (N + 1) := cons (1 - 2 * θ) (x + θ • d)
abbrev halfWay (θ : Rat) (d : Vec N) : Vec (N + 1) := cons (4 * θ - 1) ((1 / 2 : Rat) • d)

variable {θ : Rat}

theorem Holds.fold {m : Fin M} (holds : P.Holds x d m) :
    (P.fold f).Holds (halfStart θ x d) (halfWay θ d) (m.castAdd 2) := by
  simp [Holds, D, LP.fold, holds.1, holds.2, Rat.zero_add, Rat.add_zero]

/-- Both new rows hold at both ends of a half. One is tight all along it, and the other ends the first half. -/
theorem new_rows (sweeps : f ⬝ x = 0 ∧ f ⬝ d = 1 ∨ f ⬝ x = 1 ∧ f ⬝ d = -1) (half : θ = 0 ∨ θ = 1 / 2) :
    let Q := P.fold f; let x' := halfStart θ x d; let d' := halfWay θ d
    (∀ i : Fin 2, Q.b (.natAdd M i) ≤ Q.A (.natAdd M i) ⬝ x' ∧ Q.b (.natAdd M i) ≤ Q.A (.natAdd M i) ⬝ (x' + d')) ∧
    (∃ i : Fin 2, Q.Holds x' d' (.natAdd M i)) ∧
    (θ = 0 → ∃ i : Fin 2, Q.D (x' + d') (.natAdd M i) ∧ Q.A (.natAdd M i) ⬝ d' = -2) := by
  simp only [Fin.forall_fin_two, Fin.exists_fin_two, Holds, D, LP.fold, append_back, cons_zero, cons_one, dot_add,
    cons_dot_cons, smul_dot, dot_smul]
  rcases half with rfl | rfl <;> rcases sweeps with ⟨start, way⟩ | ⟨start, way⟩ <;> rw [start, way] <;> decide +kernel

theorem new_row (i : Fin 2) : ∃ s : Rat, (s = -2 ∨ s = 2) ∧ (P.fold f).A (.natAdd M i) = cons 1 (s • f) := by
  simp only [LP.fold, append_back]
  exact Fin.cases ⟨-2, .inl rfl, rfl⟩ (Fin.cases ⟨2, .inr rfl, rfl⟩ nofun) i

theorem Sweep.fold_edge (w : P.Sweep f Λ T x d) (half : θ = 0 ∨ θ = 1 / 2) :
    (P.fold f).Edge (halfStart θ x d) (halfWay θ d) := by
  obtain ⟨ends, ⟨i, own⟩, -⟩ := new_rows (P := P) w.sweeps half
  have old {δ : Rat} (within : 0 ≤ δ ∧ δ ≤ 1) (z : Rat) (m : Fin M) :
      (P.fold f).b (m.castAdd 2) ≤ (P.fold f).A (m.castAdd 2) ⬝ cons z (x + δ • d) := by
    simpa only [LP.fold, append_front, cons_dot_cons, Rat.zero_mul, Rat.zero_add] using w.between within.1 within.2 m
  have within : (0 ≤ θ ∧ θ ≤ 1) ∧ 0 ≤ θ + 1 / 2 ∧ θ + 1 / 2 ≤ 1 := by rcases half with rfl | rfl <;> decide +kernel
  refine ⟨forall_blocks.2 ⟨old within.1 _, fun i => (ends i).1⟩, forall_blocks.2 ⟨?_, fun i => (ends i).2⟩, ?_,
    fun y ker => ?_⟩ <;> clear ends
  · rw [cons_add_cons, show x + θ • d + (1 / 2 : Rat) • d = x + (θ + 1 / 2) • d from
      funext fun _ => by simp only [add_apply, smul_apply, Rat.add_mul, Rat.add_assoc]]
    exact old within.2 _
  · have := w.drop.2
    simp only [LP.fold, cons_dot_cons, smul_dot, dot_smul]; clear w own old; grind
  · obtain ⟨z, u, rfl⟩ := exists_cons y
    obtain ⟨t, rfl⟩ := w.line u fun m holds => by
      simpa only [LP.fold, append_front, cons_dot_cons, Rat.zero_mul, Rat.zero_add] using ker _ holds.fold
    obtain ⟨s, -, row⟩ := new_row (P := P) (f := f) i
    have level := own.2; have zero := ker _ own
    simp only [row, cons_dot_cons, dot_smul] at level zero
    clear w own old ker row within half
    exact ⟨2 * t, smul_cons _ ▸ cons_congr (by grind) fun i => by grind⟩

theorem Sweep.fold (w : P.Sweep f Λ (20 * T) x d) (big : 2 ≤ Λ) (pos : 0 ≤ T) (half : θ = 0 ∨ θ = 1 / 2) :
    (P.fold f).Sweep (cons 1 0) (10 * Λ) T (halfStart θ x d) (halfWay θ d) := by
  obtain ⟨-, ⟨i, own⟩, ends⟩ := new_rows (P := P) w.sweeps half
  have drop := w.drop
  have cost : (P.fold f).c ⬝ halfWay θ d = 4 * θ - 1 + 4 * P.c ⬝ d := by
    simp only [LP.fold, cons_dot_cons, smul_dot, dot_smul]; clear w own ends; grind
  refine ⟨w.fold_edge half, ?_, ?_, ?_, ?_, fun y σ nonneg rows => ?_⟩
  · simp only [cons_dot_cons, zero_dot]; rcases half with rfl | rfl <;> decide +kernel
  · have : 0 ≤ θ ∧ θ ≤ 1 / 2 := by rcases half with rfl | rfl <;> decide +kernel
    rw [cost]; clear w own ends cost half; grind
  · have := w.long; have := Rat.mul_le_mul_of_nonneg_left drop.2 pos
    rw [cost]; simp only [cons_dot_cons, smul_dot, dot_smul]; clear w own ends cost
    rcases half with rfl | rfl <;> grind
  · rw [cost]
    rcases half with rfl | rfl
    · obtain ⟨i, tight, rate⟩ := ends rfl
      exact ⟨_, tight, by rw [rate]; clear w own ends cost tight rate; grind⟩
    · obtain ⟨m, tight, blocks⟩ := w.enters
      clear w own ends cost
      exact ⟨m.castAdd 2, by simp only [D, LP.fold, append_front, dot_add, cons_dot_cons, dot_smul] at *; grind⟩
  · obtain ⟨z, u, rfl⟩ := exists_cons y
    obtain ⟨t, e, rfl, bound⟩ := w.sharp u σ nonneg fun m holds => by
      simpa only [LP.fold, append_front, cons_dot_cons, Rat.zero_mul, Rat.zero_add] using rows _ holds.fold
    obtain ⟨s, sign, row⟩ := new_row (P := P) (f := f) i
    have level := own.2; have low := rows _ own
    simp only [row, cons_dot_cons, dot_add, dot_smul, smul_dot] at level low
    obtain ⟨e₀, rfl⟩ : ∃ e₀, z = 2 * t * (4 * θ - 1) + e₀ := ⟨z - 2 * t * (4 * θ - 1), by
      rw [Rat.add_comm, Rat.sub_add_cancel]⟩
    have f₁ := bound _ (.inl rfl); have f₂ := bound _ (.inr (.inl rfl))
    have d₁ := bound _ (.inr (.inr (.inl rfl))); have d₂ := bound _ (.inr (.inr (.inr rfl)))
    have room := Rat.mul_le_mul_of_nonneg_right big nonneg
    clear w own ends cost rows bound row drop big pos
    replace low : -σ ≤ e₀ + s * f ⬝ e := le_of_le_of_eq low (by clear f₁ f₂ d₁ d₂ room sign half low; grind)
    clear level
    replace low : -σ ≤ e₀ + 2 * (2 * P.c ⬝ e + Λ * σ) := by rcases sign with rfl | rfl <;> grind
    refine ⟨2 * t, cons e₀ e, ?_, ?_⟩
    · clear f₁ f₂ d₁ d₂ room sign half low
      rw [smul_cons, cons_add_cons]; exact cons_congr rfl fun i => by grind
    · simp only [LP.fold, cons_dot_cons, zero_dot, smul_dot, Rat.mul_assoc 10]
      clear f₁ f₂ sign
      have sign : 4 * θ - 1 = -1 ∨ 4 * θ - 1 = 1 := by rcases half with rfl | rfl <;> decide +kernel
      have size : (4 * θ - 1) * e₀ = -e₀ ∨ (4 * θ - 1) * e₀ = e₀ :=
        sign.imp (fun h => by rw [h, Rat.neg_mul, Rat.one_mul]) fun h => by rw [h, Rat.one_mul]
      clear sign half
      generalize Λ * σ = slack, P.c ⬝ e = cost, d ⬝ e = along, (4 * θ - 1) * e₀ = signed at *
      have roomy (a : Rat) (small : a = -e₀ ∨ a = e₀) :
          a + (2 * cost + slack) / 2 ≤ 2 * (1 * e₀ + 8 * cost) + 10 * slack := by
        have : 0 ≤ 2 * cost + slack := by clear size low room small; grind
        clear d₁ d₂ size; rcases small with rfl | rfl <;> grind
      have up := roomy e₀ (.inr rfl); have down := roomy (-e₀) (.inl rfl); have forth := roomy signed size
      have back := roomy (-signed) (size.symm.imp (congrArg _) fun h => by rw [h, Rat.neg_neg])
      clear roomy size low room nonneg
      generalize 2 * (1 * e₀ + 8 * cost) + 10 * slack = B', 2 * cost + slack = B at *
      rintro _ (rfl | rfl | rfl | rfl)
      · clear down forth back; grind
      · clear up forth back; grind
      · clear up down back d₂; grind
      · clear up down forth d₁; grind

end LP
end SlideJump
