--  A call requeued from outside onto a closed entry does not hold off a
--  terminate alternative. It gets Tasking_Error.

with Ada.Text_IO; use Ada.Text_IO;

procedure Terminate_Fails_Requeued_Call is
   task Parent is
      entry Ping;
   end Parent;

   task body Parent is
      task Child is
         entry Open;
         entry Closed;
      end Child;

      task body Child is
      begin
         select
            accept Open;
         or
            terminate;
         end select;
      end Child;
   begin
      accept Ping do
         requeue Child.Closed;
      end Ping;
   end Parent;
begin
   Parent.Ping;
   Put_Line ("served");
exception
   when Tasking_Error =>
      Put_Line ("Tasking_Error");
end Terminate_Fails_Requeued_Call;
