--  A terminate alternative whose guard is false is closed like any other, even
--  when the master has completed.

with Ada.Text_IO; use Ada.Text_IO;

procedure Closed_Terminate_Raises_Program_Error is
   task Server is
      entry Ping;
   end Server;

   task body Server is
      Ready : Boolean := False;
   begin
      delay 0.002;
      select
         when Ready =>
            accept Ping;
      or
         when Ready =>
            terminate;
      end select;
   exception
      when Program_Error =>
         Put_Line ("Program_Error");
   end Server;
begin
   null;
end Closed_Terminate_Raises_Program_Error;
