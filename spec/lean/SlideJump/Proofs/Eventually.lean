import SlideJump.Proofs.Finite

/-! # What an endless run does in the end -/
namespace SlideJump
variable {M : Nat} {p q : Nat → Prop}

def Eventually (p : Nat → Prop) : Prop := ∃ k, ∀ n, k ≤ n → p n

theorem Eventually.mono (hp : Eventually p) (implies : ∀ n, p n → q n) : Eventually q :=
  hp.imp fun _ h n le => implies n (h n le)

theorem Eventually.and : Eventually p → Eventually q → Eventually fun n => p n ∧ q n
  | ⟨k, hp⟩, ⟨l, hq⟩ => ⟨k + l, fun n _ => ⟨hp n (by omega), hq n (by omega)⟩⟩

theorem eventually_all {p : Fin M → Nat → Prop} (each : ∀ m, Eventually (p m)) : Eventually fun n => ∀ m, p m n := by
  induction M with
  | zero => exact ⟨0, fun _ _ m => m.elim0⟩
  | succ M ih => exact ((each 0).and (ih fun m => each m.succ)).mono fun _ h => Fin.cases h.1 h.2

/-- From some time on, it is known whether `p` holds for good. -/
theorem eventually_imp (p : Nat → Prop) : Eventually fun n => Eventually p → p n := by
  by_cases h : Eventually p
  · exact h.mono fun _ holds _ => holds
  · exact ⟨0, fun _ _ => (absurd · h)⟩

theorem stays_true {k n : Nat} (stays : ∀ n, k ≤ n → p n → p (n + 1)) (start : p k) (le : k ≤ n) : p n := by
  induction le with
  | refl => exact start
  | step le ih => exact stays _ le ih

/-- What stays true once it is true changes at most once. -/
theorem settles (stays : Eventually fun n => p n → p (n + 1)) : Eventually fun n => p n ↔ Eventually p := by
  refine (eventually_imp p |>.and ?_).mono fun _ h => ⟨h.2, h.1⟩
  obtain ⟨k, stays⟩ := stays
  exact ⟨k, fun n _ holds => ⟨n, fun _ => stays_true (fun i _ => stays i (by omega)) holds⟩⟩

/-- If `p` never holds twice with the same set of rows, it stops holding. -/
theorem eventually_not (S : Nat → Fin M → Prop) (distinct : ∀ i j, i < j → p i → p j → ¬ ∀ m, S i m ↔ S j m) :
    Eventually (¬ p ·) := Classical.byContradiction fun often => by
  have many (count k : Nat) : ∃ l : List Nat, l.length = count ∧ (∀ n ∈ l, k ≤ n ∧ p n) ∧ l.Pairwise (· < ·) := by
    induction count generalizing k with
    | zero => exact ⟨[], rfl, nofun, .nil⟩
    | succ count ih =>
      obtain ⟨n, le, holds⟩ : ∃ n, k ≤ n ∧ p n :=
        Classical.byContradiction fun never => often ⟨k, fun n le holds => never ⟨n, le, holds⟩⟩
      obtain ⟨l, rfl, later, sorted⟩ := ih (n + 1)
      exact ⟨n :: l, rfl, List.forall_mem_cons.2 ⟨⟨le, holds⟩, fun i h => (later i h).imp_left (by omega)⟩,
        .cons (fun i h => (later i h).1) sorted⟩
  obtain ⟨l, long, holds, sorted⟩ := many (2 ^ M + 1) 0
  have := pigeonhole S l (sorted.imp_of_mem fun hi hj lt => distinct _ _ lt (holds _ hi).2 (holds _ hj).2)
  omega

end SlideJump
