--  When the body of a timed call raises an exception, neither branch of the
--  call runs.

with Ada.Text_IO; use Ada.Text_IO;

procedure Exception_In_Timed_Call is
   Failure : exception;

   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping do
            Put_Line ("body ran");
            raise Failure;
         end Ping;
      or
         terminate;
      end select;
   end Server;
begin
   select
      Server.Ping;
      Put_Line ("served");
   or
      delay 0.1;
      Put_Line ("timed out");
   end select;
exception
   when Failure =>
      Put_Line ("raised");
end Exception_In_Timed_Call;
