--  A conditional call meets two open alternatives for its entry. The one that
--  is not taken does not refuse it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Twin_Alternatives_Conditional_Call is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping do
            Put_Line ("first");
         end Ping;
      or
         accept Ping do
            Put_Line ("second");
         end Ping;
      or
         terminate;
      end select;
   end Server;
begin
   delay 0.005;
   select
      Server.Ping;
      Put_Line ("served");
   else
      Put_Line ("refused");
   end select;
end Twin_Alternatives_Conditional_Call;
