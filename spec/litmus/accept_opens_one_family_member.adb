--  An accept for one member of a family leaves the other members closed.

with Ada.Text_IO; use Ada.Text_IO;

procedure Accept_Opens_One_Family_Member is
   task Server is
      entry Slot (Boolean);
   end Server;

   task body Server is
   begin
      accept Slot (True);
   end Server;
begin
   delay 0.002;
   select
      Server.Slot (False);
      Put_Line ("served");
   else
      Put_Line ("refused");
   end select;
   Server.Slot (True);
end Accept_Opens_One_Family_Member;
