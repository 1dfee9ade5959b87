with Ada.Text_IO; use Ada.Text_IO;
package Counters.Reports is
   procedure Show;
end Counters.Reports;
