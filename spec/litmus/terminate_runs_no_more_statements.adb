--  Taking a terminate alternative completes the task. Neither the statements
--  after the select nor a handler run.

with Ada.Text_IO; use Ada.Text_IO;

procedure Terminate_Runs_No_More_Statements is
   task Server is
      entry Ping;
   end Server;

   task body Server is
   begin
      select
         accept Ping;
      or
         terminate;
      end select;
      Put_Line ("went on");
   exception
      when others =>
         Put_Line ("handler ran");
   end Server;
begin
   null;
end Terminate_Runs_No_More_Statements;
