--  A delay of Duration'Last is open like any other, and must not overflow into
--  a time that has passed.

with Ada.Text_IO; use Ada.Text_IO;

procedure Longest_Delay_Is_Open is
begin
   declare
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
            delay Duration'Last;
            Put_Line ("timed out");
         end select;
      exception
         when Program_Error =>
            Put_Line ("Program_Error");
      end Server;
   begin
      delay 0.005;
      abort Server;
   end;
   Put_Line ("done");
end Longest_Delay_Is_Open;
