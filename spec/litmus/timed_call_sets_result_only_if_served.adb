--  The result of a timed call is copied back if it is served, and only then.

with Ada.Text_IO; use Ada.Text_IO;

procedure Timed_Call_Sets_Result_Only_If_Served is
   Value : Integer := 1;

   task Server is
      entry Change (Item : in out Integer);
   end Server;

   task body Server is
   begin
      delay 0.002;
      select
         accept Change (Item : in out Integer) do
            Item := 2;
         end Change;
      or
         terminate;
      end select;
   end Server;
begin
   select
      Server.Change (Value);
      Put_Line ("served with" & Integer'Image (Value));
   or
      delay 0.002;
      Put_Line ("timed out with" & Integer'Image (Value));
   end select;
end Timed_Call_Sets_Result_Only_If_Served;
