with Ada.Assertions;
with Ada.Exceptions; use Ada.Exceptions;
with Ada.Text_IO;    use Ada.Text_IO;
procedure Exceptions is
   Empty, Full : exception;
   Other_Name  : exception renames Full;
   Saved       : Exception_Occurrence;

   package Inner is
      Lost : exception;
   end Inner;

   function Silent (N : Integer) return Integer is
   begin
      if N > 0 then
         return N;
      end if;
   end Silent;

   procedure Fail (How : Integer) is
      Checked : constant Natural := (if How = 5 then -How else How);
   begin
      case Checked is
         when 1 => raise Empty with "nothing left";
         when 2 => raise Other_Name;
         when 3 => Raise_Exception (Inner.Lost'Identity, "gone");
         when 4 => Put_Line (Silent (0)'Image);
         when others => Put_Line (Integer'Image (if How < 0 then 0 else raise Empty with "in an expression"));
      end case;
   exception
      when Empty | Constraint_Error =>
         Put_Line ("passing it on");
         raise;
   end Fail;
begin
   for How in 1 .. 6 loop
      begin
         Fail (How);
      exception
         when E : Program_Error | Constraint_Error =>
            Put_Line (Exception_Name (E));
         when E : others =>
            Put_Line (Exception_Name (E) & ": " & Exception_Message (E));
            Save_Occurrence (Saved, E);
      end;
   end loop;
   Put_Line (Boolean'Image (Exception_Identity (Saved) = Empty'Identity));
   Put_Line (Exception_Name (Ada.Assertions.Assertion_Error'Identity));
   Reraise_Occurrence (Saved);
exception
   when E : Empty => Put_Line (Exception_Information (E));
end Exceptions;
