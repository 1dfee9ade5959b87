with System;
with Ada.Task_Identification; use Ada.Task_Identification;
package Ada.Dynamic_Priorities is
   procedure Set_Priority (Priority : System.Any_Priority; T : Task_Id := Current_Task);
   function Get_Priority (T : Task_Id := Current_Task) return System.Any_Priority;
end Ada.Dynamic_Priorities;

package body Ada.Dynamic_Priorities is
   procedure Set (Priority : Integer; T : Task_Id) with Primitive => Set_Priority;
   function Get (T : Task_Id) return Integer with Primitive => Get_Priority;

   function Checked (T : Task_Id) return Task_Id is (if T = Null_Task_Id then raise Program_Error else T);

   procedure Set_Priority (Priority : System.Any_Priority; T : Task_Id := Current_Task) is
   begin
      Set (Priority, Checked (T));
   end Set_Priority;

   function Get_Priority (T : Task_Id := Current_Task) return System.Any_Priority is (Get (Checked (T)));
end Ada.Dynamic_Priorities;
