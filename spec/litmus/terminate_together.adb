--  Two servers complete together. The back one stays while the front one,
--  which is still at work, can call it.

with Ada.Text_IO; use Ada.Text_IO;

procedure Terminate_Together is
   task Back is
      entry Ping;
   end Back;

   task Front is
      entry Ping;
   end Front;

   task body Back is
   begin
      loop
         select
            accept Ping do
               Put_Line ("back served");
            end Ping;
         or
            terminate;
         end select;
      end loop;
   end Back;

   task body Front is
   begin
      loop
         select
            accept Ping;
            Back.Ping;
         or
            terminate;
         end select;
      end loop;
   end Front;
begin
   Front.Ping;
end Terminate_Together;
