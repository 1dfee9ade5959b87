--  The body sees what the caller wrote before the call, and the caller sees
--  what the body wrote.

with Ada.Text_IO; use Ada.Text_IO;

procedure Rendezvous_Orders_Memory is
   Question, Answer : Integer := 0;

   task Server is
      entry Ask;
   end Server;

   task body Server is
   begin
      accept Ask do
         Answer := Question + 1;
      end Ask;
   end Server;
begin
   Question := 41;
   Server.Ask;
   Put_Line ("answer" & Integer'Image (Answer));
end Rendezvous_Orders_Memory;
