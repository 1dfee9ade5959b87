--  An open delay alternative is enough to keep a select from raising
--  Program_Error.

with Ada.Text_IO; use Ada.Text_IO;

procedure Open_Delay_Prevents_Program_Error is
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
         delay 0.002;
         Put_Line ("timed out");
      end select;
   exception
      when Program_Error =>
         Put_Line ("Program_Error");
   end Server;
begin
   null;
end Open_Delay_Prevents_Program_Error;
