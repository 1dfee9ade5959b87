--  A task that requeues a call to another goes on at once. Here the target
--  will not accept the call until it has.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeuer_Does_Not_Wait is
   task Front is
      entry Ping;
   end Front;

   task Back is
      entry Go;
      entry Ping;
   end Back;

   task body Front is
   begin
      accept Ping do
         requeue Back.Ping;
      end Ping;
      Back.Go;
   end Front;

   task body Back is
   begin
      accept Go;
      accept Ping do
         Put_Line ("back body");
      end Ping;
   end Back;
begin
   Front.Ping;
   Put_Line ("served");
end Requeuer_Does_Not_Wait;
