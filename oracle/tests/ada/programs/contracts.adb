with Ada.Assertions; use Ada.Assertions;
with Ada.Text_IO; use Ada.Text_IO;
procedure Contracts is
   subtype Even is Integer with Dynamic_Predicate => Even mod 2 = 0;
   subtype Prime is Integer range 1 .. 10 with Static_Predicate => Prime in 2 .. 3 | 5 | 7;

   package Accounts is
      type Account is private with Type_Invariant => Balance (Account) >= 0;
      function Balance (A : Account) return Integer;
      procedure Add (A : in out Account; Sum : Integer)
        with Pre => Sum /= 0, Post => Balance (A) = Balance (A)'Old + Sum;
   private
      type Account is record
         Held : Integer := 0;
      end record;
      function Balance (A : Account) return Integer is (A.Held);
   end Accounts;
   package body Accounts is
      procedure Add (A : in out Account; Sum : Integer) is
      begin
         A.Held := A.Held + Integer'Min (Sum, 100);
      end Add;
   end Accounts;

   type Span is record
      Low, High : Integer;
   end record with Dynamic_Predicate => Low <= High;

   function Half (N : Even) return Integer is (N / 2) with Post => Half'Result > 0;

   procedure Try (What : Integer) is
      A : Accounts.Account;
   begin
      Accounts.Add (A, Half (What) - 2);
      Put (" kept");
   exception
      when Assertion_Error => Put (" broken");
   end Try;
begin
   Try (6);
   Try (7);
   Try (0);
   Try (4);
   Try (2);
   Try (400);
   New_Line;
   for P in reverse Prime loop
      Put (P'Image);
   end loop;
   Put_Line (Boolean'Image (9 in Prime) & Boolean'Image (8 in Even) & (case Integer'(5) is when Prime => "p", when others => "n"));
   declare
      Backwards : constant Span := (2, 1);
   begin
      Put_Line (Backwards.Low'Image);
   end;
exception
   when Assertion_Error => Put_Line ("backwards");
end Contracts;
