package Ada.Exceptions is
   type Exception_Id is private;
   type Exception_Occurrence is limited private;
   type Exception_Occurrence_Access is access all Exception_Occurrence;

   Null_Id         : constant Exception_Id;
   Null_Occurrence : constant Exception_Occurrence;

   function Exception_Name (Id : Exception_Id) return String;
   function Exception_Name (X : Exception_Occurrence) return String;
   function Exception_Identity (X : Exception_Occurrence) return Exception_Id;
   function Exception_Message (X : Exception_Occurrence) return String;
   function Exception_Information (X : Exception_Occurrence) return String;

   procedure Raise_Exception (E : Exception_Id; Message : String := "");
   procedure Reraise_Occurrence (X : Exception_Occurrence);
   procedure Save_Occurrence (Target : out Exception_Occurrence; Source : Exception_Occurrence);
   function Save_Occurrence (Source : Exception_Occurrence) return Exception_Occurrence_Access;
   pragma Lacks (Wide_Exception_Name, Wide_Wide_Exception_Name);
private
   type Exception_Id is new Natural with Default_Value => 0;
   Null_Id : constant Exception_Id := 0;

   --  As the machine lays it out. The machine lets a component have any length.
   type Exception_Occurrence is record
      Id       : Exception_Id := Null_Id;
      Message  : String := "";
      Location : Natural := 0;
   end record;
   Null_Occurrence : constant Exception_Occurrence := (others => <>);
end Ada.Exceptions;

package body Ada.Exceptions is
   function Image (Id : Exception_Id) return String with Primitive => Exception_Image;
   procedure Raise_New (Id : Exception_Id; Message : String) with Primitive => Raise_New;
   procedure Raise_Again (X : Exception_Occurrence) with Primitive => Raise_Again;

   function Checked (Id : Exception_Id) return Exception_Id is (if Id = Null_Id then raise Constraint_Error else Id);

   function Exception_Name (Id : Exception_Id) return String is (Image (Checked (Id)));
   function Exception_Name (X : Exception_Occurrence) return String is (Exception_Name (X.Id));
   function Exception_Identity (X : Exception_Occurrence) return Exception_Id is (X.Id);
   function Exception_Message (X : Exception_Occurrence) return String is
     (if X.Id = Null_Id then raise Constraint_Error else X.Message);
   function Exception_Information (X : Exception_Occurrence) return String is
     ("raised " & Exception_Name (X) & (if X.Message = "" then "" else " : " & X.Message) & ASCII.LF);

   procedure Raise_Exception (E : Exception_Id; Message : String := "") is
   begin
      Raise_New (Checked (E), Message);
   end Raise_Exception;

   procedure Reraise_Occurrence (X : Exception_Occurrence) is
   begin
      if X.Id /= Null_Id then
         Raise_Again (X);
      end if;
   end Reraise_Occurrence;

   procedure Save_Occurrence (Target : out Exception_Occurrence; Source : Exception_Occurrence) is
   begin
      Target := Source;
   end Save_Occurrence;

   function Save_Occurrence (Source : Exception_Occurrence) return Exception_Occurrence_Access is
     (new Exception_Occurrence'(Source));
end Ada.Exceptions;
