--  'Count is the number of calls in the queue at the moment when it is read.

with Ada.Text_IO; use Ada.Text_IO;

procedure Count_Of_Two_Callers is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      delay 0.005;
      Put_Line ("queued" & Integer'Image (Ping'Count));
      accept Ping;
      accept Ping;
   end Server;

   task Client;

   task body Client is
   begin
      Server.Ping;
   end Client;
begin
   Server.Ping;
end Count_Of_Two_Callers;
