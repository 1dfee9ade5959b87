--  Of two delay alternatives with the same expiry, either may be taken.

with Ada.Text_IO; use Ada.Text_IO;

procedure Equal_Delays_Tie is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping;
      or
         delay 0.002;
         Put_Line ("first");
      or
         delay 0.002;
         Put_Line ("second");
      end select;
   end Server;
begin
   null;
end Equal_Delays_Tie;
