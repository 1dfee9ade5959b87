--  The caller is aborted during the rendezvous. The body runs on, and the
--  caller ends only after it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Abort_Of_Caller_In_Rendezvous is
   task Server is
      entry Ping;
   end Server;

   task Client;

   task body Server is
   begin
      accept Ping do
         abort Client;
         delay 0.002;
         Put_Line ("callable " & Boolean'Image (Client'Callable));
         Put_Line ("terminated " & Boolean'Image (Client'Terminated));
      end Ping;
      Put_Line ("server went on");
   end Server;

   task body Client is
   begin
      Server.Ping;
      Put_Line ("client went on");
   end Client;
begin
   null;
end Abort_Of_Caller_In_Rendezvous;
