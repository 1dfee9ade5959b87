--  The caller stays blocked until the body has ended, however long that takes.

with Ada.Text_IO; use Ada.Text_IO;

procedure Caller_Waits_For_Body is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      accept Ping do
         delay 0.002;
         Put_Line ("body ended");
      end Ping;
   end Server;
begin
   Server.Ping;
   Put_Line ("returned");
end Caller_Waits_For_Body;
