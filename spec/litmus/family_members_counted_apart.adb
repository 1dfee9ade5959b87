--  'Count of one member of a family leaves out the calls on the others.

with Ada.Text_IO; use Ada.Text_IO;

procedure Family_Members_Counted_Apart is
   task Server is
      entry Slot (1 .. 2);
   end Server;

   task body Server is
   begin
      delay 0.005;
      for Index in 1 .. 2 loop
         Put_Line ("queued" & Integer'Image (Slot (Index)'Count));
      end loop;
      accept Slot (2);
   end Server;
begin
   Server.Slot (2);
end Family_Members_Counted_Apart;
