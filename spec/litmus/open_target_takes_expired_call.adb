--  The deadline passes inside the first body. The requeue with abort then
--  finds its target open, and the call is served.

with Ada.Text_IO; use Ada.Text_IO;

procedure Open_Target_Takes_Expired_Call is
   task Front is
      entry Ping;
   end Front;

   task Back is
      entry Ping;
   end Back;

   task body Front is
   begin
      select
         accept Ping do
            Put_Line ("front body");
            delay 0.010;
            requeue Back.Ping with abort;
         end Ping;
      or
         terminate;
      end select;
   end Front;

   task body Back is
   begin
      select
         accept Ping do
            Put_Line ("back body");
         end Ping;
      or
         terminate;
      end select;
   end Back;
begin
   select
      Front.Ping;
      Put_Line ("served");
   or
      delay 0.005;
      Put_Line ("timed out");
   end select;
end Open_Target_Takes_Expired_Call;
