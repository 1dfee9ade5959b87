--  A requeue to a task that has completed raises Tasking_Error in the original
--  caller, and nothing in the task that requeues.

with Ada.Text_IO; use Ada.Text_IO;

procedure Requeue_To_Completed_Task is
   Went_On : Boolean := False;
begin
   declare
      task Front is
         entry Ping;
      end Front;

      task Back is
         entry Ping;
      end Back;

      task body Front is
      begin
         accept Ping do
            requeue Back.Ping;
         end Ping;
         Went_On := True;
      end Front;

      task body Back is
      begin
         null;
      end Back;
   begin
      delay 0.005;
      Front.Ping;
      Put_Line ("served");
   exception
      when Tasking_Error =>
         Put_Line ("Tasking_Error");
   end;
   Put_Line ("went on " & Boolean'Image (Went_On));
end Requeue_To_Completed_Task;
