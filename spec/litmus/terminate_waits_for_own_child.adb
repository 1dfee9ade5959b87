--  A server does not take its terminate alternative while its own child can
--  still call it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Terminate_Waits_For_Own_Child is
   task Parent is
      entry Ping;
   end Parent;

   task body Parent is
      task Child;

      task body Child is
      begin
         delay 0.002;
         Parent.Ping;
         Put_Line ("served");
      exception
         when Tasking_Error =>
            Put_Line ("Tasking_Error");
      end Child;
   begin
      loop
         select
            accept Ping;
         or
            terminate;
         end select;
      end loop;
   end Parent;
begin
   null;
end Terminate_Waits_For_Own_Child;
