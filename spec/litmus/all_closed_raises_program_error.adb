--  A select with every guard false and no else part raises Program_Error.
--  Closed delay alternatives do not help.

with Ada.Text_IO; use Ada.Text_IO;

procedure All_Closed_Raises_Program_Error is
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
         when Ready =>
            delay 0.002;
            Put_Line ("timed out");
      end select;
   exception
      when Program_Error =>
         Put_Line ("Program_Error");
   end Server;
begin
   null;
end All_Closed_Raises_Program_Error;
