--  The members of a family are separate entries: the server picks its callers
--  by index, whichever came first.

with Ada.Text_IO; use Ada.Text_IO;

procedure Family_Members_Have_Own_Queues is
   task Server is
      entry Slot (1 .. 2) (Name : Character);
   end Server;

   task body Server is
   begin
      for Index in reverse 1 .. 2 loop
         accept Slot (Index) (Name : Character) do
            Put_Line ("caller " & Name);
         end Slot;
      end loop;
   end Server;

   task Client;

   task body Client is
   begin
      Server.Slot (1) ('A');
   end Client;
begin
   delay 0.002;
   Server.Slot (2) ('B');
end Family_Members_Have_Own_Queues;
