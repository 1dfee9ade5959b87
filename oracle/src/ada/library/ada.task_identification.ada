package Ada.Task_Identification is
   type Task_Id is private;
   Null_Task_Id : constant Task_Id;

   function Current_Task return Task_Id with Primitive => Current_Task;
   function Environment_Task return Task_Id with Primitive => Environment_Task;
   function Image (T : Task_Id) return String;
   function Is_Callable (T : Task_Id) return Boolean;
   function Is_Terminated (T : Task_Id) return Boolean;
   procedure Abort_Task (T : Task_Id);
   pragma Lacks (Activation_Is_Complete);
private
   type Any_Task is null record;
   type Task_Id is access Any_Task;
   Null_Task_Id : constant Task_Id := null;
end Ada.Task_Identification;

package body Ada.Task_Identification is
   function Name (T : Task_Id) return String with Primitive => Task_Image;
   function Callable (T : Task_Id) return Boolean with Primitive => Callable;
   function Terminated (T : Task_Id) return Boolean with Primitive => Terminated;
   procedure Stop (T : Task_Id) with Primitive => Abort_Task;

   function Checked (T : Task_Id) return Task_Id is (if T = null then raise Program_Error else T);

   function Image (T : Task_Id) return String is (if T = null then "" else Name (T));
   function Is_Callable (T : Task_Id) return Boolean is (Callable (Checked (T)));
   function Is_Terminated (T : Task_Id) return Boolean is (Terminated (Checked (T)));

   procedure Abort_Task (T : Task_Id) is
   begin
      Stop (Checked (T));
   end Abort_Task;
end Ada.Task_Identification;
