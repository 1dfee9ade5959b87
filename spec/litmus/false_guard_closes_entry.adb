--  A select opens only the entries whose guards are true. A timed call on
--  another entry runs out.

with Ada.Text_IO; use Ada.Text_IO;

procedure False_Guard_Closes_Entry is
   task Server is
      entry Ping;
   end Server;

   task body Server is
      Ready : Boolean := False;
   begin
      select
         when Ready =>
            accept Ping;
      or
         terminate;
      end select;
   end Server;
begin
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay 0.002;
      Put_Line ("timed out");
   end select;
end False_Guard_Closes_Entry;
