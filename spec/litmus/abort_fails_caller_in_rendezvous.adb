--  The server is aborted in the middle of an accept body. Its caller gets
--  Tasking_Error.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Fails_Caller_In_Rendezvous is
   task Server is
      entry Ping;
      entry Unused;
   end Server;

   task Killer is
      entry Go;
   end Killer;

   task body Server is
   begin
      accept Ping do
         Killer.Go;
         accept Unused;
      end Ping;
   end Server;

   task body Killer is
   begin
      accept Go;
      abort Server;
   end Killer;
begin
   Server.Ping;
   Put_Line ("served");
exception
   when Tasking_Error =>
      Put_Line ("Tasking_Error");
end Abort_Fails_Caller_In_Rendezvous;
