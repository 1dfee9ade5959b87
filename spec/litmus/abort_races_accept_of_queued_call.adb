--  Under the strict profile an aborted caller's call is gone when the abort
--  statement ends. The manual lets the caller cancel it later, so it may still
--  be accepted.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Races_Accept_Of_Queued_Call is
   task Server is
      entry Ping;
   end Server;

   task Client;

   task body Server is
   begin
      delay 0.002;
      abort Client;
      select
         accept Ping;
         Put_Line ("accepted");
      else
         Put_Line ("gone");
      end select;
   end Server;

   task body Client is
   begin
      Server.Ping;
   end Client;
begin
   null;
end Abort_Races_Accept_Of_Queued_Call;
