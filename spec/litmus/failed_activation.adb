--  An exception in a task's declarations completes it. Its activator gets
--  Tasking_Error, and its sibling runs on.

with Ada.Text_IO; use Ada.Text_IO;

procedure Failed_Activation is
   Failure : exception;
   Sibling_Ran : Boolean := False;

   function Fail return Integer is
   begin
      raise Failure;
      return 0;
   end Fail;
begin
   declare
      task Broken;

      task body Broken is
         Value : Integer := Fail;
      begin
         Put_Line ("broken task ran");
      end Broken;

      task Sibling;

      task body Sibling is
      begin
         Sibling_Ran := True;
      end Sibling;
   begin
      Put_Line ("activated");
   exception
      when Tasking_Error =>
         Put_Line ("Tasking_Error");
   end;
   Put_Line ("sibling ran " & Boolean'Image (Sibling_Ran));
end Failed_Activation;
