with Ada.Text_IO; use Ada.Text_IO;
with Counters.Reports;
with Greet;
procedure Units is
   procedure Work (Times : Natural) is separate;
begin
   Greet;
   Work (3);
   Counters.Reports.Show;
   Put_Line (Counters.Limit'Image);
end Units;
