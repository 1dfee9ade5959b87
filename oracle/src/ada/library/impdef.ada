--  The delays that ACATS lets an implementation choose, with the values that it is run with under GNAT.
package ImpDef is
   Minimum_Task_Switch  : constant Duration := 0.01;
   Switch_To_New_Task   : constant Duration := 0.01;
   Clear_Ready_Queue    : constant Duration := 0.1;
   Delay_For_Time_Past  : constant Duration := 0.001;
   Time_Dependent_Reset : constant Duration := 0.001;

   Validating_Annex_C, Validating_Annex_D, Validating_Annex_E : constant Boolean := False;
   Validating_Annex_F, Validating_Annex_G, Validating_Annex_H : constant Boolean := False;

   --  Any task may run at any point already.
   procedure Exceed_Time_Slice is null;
end ImpDef;
