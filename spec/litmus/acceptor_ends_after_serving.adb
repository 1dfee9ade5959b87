--  The server ends straight after the rendezvous. The call was served, so its
--  caller never sees Tasking_Error.

with Ada.Text_IO; use Ada.Text_IO;

procedure Acceptor_Ends_After_Serving is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      accept Ping;
   end Server;
begin
   Server.Ping;
   Put_Line ("served");
exception
   when Tasking_Error =>
      Put_Line ("Tasking_Error");
end Acceptor_Ends_After_Serving;
