--  A task that is aborted before it is activated never runs, and its activator
--  sees no exception.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Before_Activation is
   task Victim;

   task body Victim is
   begin
      Put_Line ("victim ran");
   end Victim;

   function Callable_After_Abort return Boolean is
   begin
      abort Victim;
      return Victim'Callable;
   end Callable_After_Abort;

   Callable : constant Boolean := Callable_After_Abort;
begin
   Put_Line ("callable " & Boolean'Image (Callable));
end Abort_Before_Activation;
