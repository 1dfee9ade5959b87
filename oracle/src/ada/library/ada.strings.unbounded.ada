package Ada.Strings.Unbounded is
   type Unbounded_String is private;
   Null_Unbounded_String : constant Unbounded_String;

   function To_Unbounded_String (Source : String) return Unbounded_String;
   function To_String (Source : Unbounded_String) return String;
   function Length (Source : Unbounded_String) return Natural is (To_String (Source)'Length);
   function Element (Source : Unbounded_String; Index : Positive) return Character;
   function Slice (Source : Unbounded_String; Low : Positive; High : Natural) return String;

   procedure Set_Unbounded_String (Target : out Unbounded_String; Source : String);
   procedure Append (Source : in out Unbounded_String; New_Item : Unbounded_String);
   procedure Append (Source : in out Unbounded_String; New_Item : String);
   procedure Append (Source : in out Unbounded_String; New_Item : Character);

   function "&" (Left : Unbounded_String; Right : String) return Unbounded_String is
     (To_Unbounded_String (To_String (Left) & Right));
   function "&" (Left : String; Right : Unbounded_String) return Unbounded_String is
     (To_Unbounded_String (Left & To_String (Right)));
   function "&" (Left, Right : Unbounded_String) return Unbounded_String is (Left & To_String (Right));
   function "&" (Left : Unbounded_String; Right : Character) return Unbounded_String is (Left & String'(1 => Right));
   function "&" (Left : Character; Right : Unbounded_String) return Unbounded_String is (String'(1 => Left) & Right);

   function "=" (Left : Unbounded_String; Right : String) return Boolean is (To_String (Left) = Right);
   function "=" (Left : String; Right : Unbounded_String) return Boolean is (Left = To_String (Right));
   function "<" (Left, Right : Unbounded_String) return Boolean is (To_String (Left) < To_String (Right));
   function ">" (Left, Right : Unbounded_String) return Boolean is (Right < Left);
   pragma Lacks (Count, Delete, Head, Index, Insert, Overwrite, Replace_Element, Replace_Slice, Tail, Trim);
private
   --  The machine lets a component have any length.
   type Unbounded_String is record
      Text : String := "";
   end record;
   Null_Unbounded_String : constant Unbounded_String := (Text => "");
end Ada.Strings.Unbounded;

package body Ada.Strings.Unbounded is
   function To_Unbounded_String (Source : String) return Unbounded_String is
      From_One : constant String (1 .. Source'Length) := Source;
   begin
      return (Text => From_One);
   end To_Unbounded_String;

   function To_String (Source : Unbounded_String) return String is (Source.Text);

   function Element (Source : Unbounded_String; Index : Positive) return Character is
     (if Index > Length (Source) then raise Index_Error else Source.Text (Index));

   function Slice (Source : Unbounded_String; Low : Positive; High : Natural) return String is
     (if Low > Length (Source) + 1 or High > Length (Source) then raise Index_Error else Source.Text (Low .. High));

   procedure Set_Unbounded_String (Target : out Unbounded_String; Source : String) is
   begin
      Target := To_Unbounded_String (Source);
   end Set_Unbounded_String;

   procedure Append (Source : in out Unbounded_String; New_Item : Unbounded_String) is
   begin
      Source := Source & New_Item;
   end Append;

   procedure Append (Source : in out Unbounded_String; New_Item : String) is
   begin
      Source := Source & New_Item;
   end Append;

   procedure Append (Source : in out Unbounded_String; New_Item : Character) is
   begin
      Source := Source & New_Item;
   end Append;
end Ada.Strings.Unbounded;
