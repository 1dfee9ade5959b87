--  Each entry has its own queue, so an older call on one entry does not stand
--  in the way of a call on another.

with Ada.Text_IO; use Ada.Text_IO;

procedure Entries_Have_Own_Queues is
   task Server is
      entry Early;
      entry Late;
   end Server;

   task body Server is
   begin
      accept Late do
         Put_Line ("late");
      end Late;
      accept Early do
         Put_Line ("early");
      end Early;
   end Server;

   task Client;

   task body Client is
   begin
      Server.Early;
   end Client;
begin
   delay 0.002;
   Server.Late;
end Entries_Have_Own_Queues;
