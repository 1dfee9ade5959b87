--  Two conditional calls race for two alternatives of one select. The first
--  closes the other's entry, so at most one is served, and neither blocks.

with Ada.Text_IO; use Ada.Text_IO;

procedure Conditional_Calls_Race_On_Select is
   Left_Served, Right_Served : Boolean := False;

   task Server is
      entry Left;
      entry Right;
      entry Stop;
   end Server;

   task body Server is
   begin
      select
         accept Left;
         accept Stop;
      or
         accept Right;
         accept Stop;
      or
         accept Stop;
      end select;
   end Server;
begin
   declare
      task Rival;

      task body Rival is
      begin
         delay 0.002;
         select
            Server.Right;
            Right_Served := True;
         else
            null;
         end select;
      end Rival;
   begin
      delay 0.002;
      select
         Server.Left;
         Left_Served := True;
      else
         null;
      end select;
   end;
   Server.Stop;
   Put_Line ("left " & Boolean'Image (Left_Served) & ", right " & Boolean'Image (Right_Served));
end Conditional_Calls_Race_On_Select;
