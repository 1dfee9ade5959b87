--  An accept with no caller waits for one, and its body sees that caller's
--  argument.

with Ada.Text_IO; use Ada.Text_IO;

procedure Accept_Waits_For_Call is
   task Server is
      entry Put (Item : Integer);
   end Server;

   task body Server is
   begin
      accept Put (Item : Integer) do
         Put_Line ("got" & Integer'Image (Item));
      end Put;
   end Server;
begin
   delay 0.002;
   Server.Put (7);
end Accept_Waits_For_Call;
