--  A caller is aborted before, during or after a requeue with abort onto an
--  entry that nobody accepts. Its call is cancelled in each case.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Races_Requeue is
   task Server is
      entry Ask;
      entry Closed;
      entry Stop;
   end Server;

   task body Server is
   begin
      select
         accept Ask do
            requeue Closed with abort;
         end Ask;
         accept Stop;
      or
         accept Stop;
      end select;
   end Server;
begin
   declare
      task Client;

      task body Client is
      begin
         Server.Ask;
         Put_Line ("served");
      end Client;
   begin
      abort Client;
   end;
   Server.Stop;
   Put_Line ("client is gone");
end Abort_Races_Requeue;
