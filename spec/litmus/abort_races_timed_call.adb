--  An accept, an expiry and an abort of the server all fall due together. The
--  call ends in just one way.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Races_Timed_Call is
   task Server is
      entry Ping;
   end Server;

   task Client;

   task body Server is
   begin
      delay 0.002;
      accept Ping;
   end Server;

   task body Client is
   begin
      select
         Server.Ping;
         Put_Line ("served");
      or
         delay 0.002;
         Put_Line ("timed out");
      end select;
   exception
      when Tasking_Error =>
         Put_Line ("Tasking_Error");
   end Client;
begin
   delay 0.002;
   abort Server;
end Abort_Races_Timed_Call;
