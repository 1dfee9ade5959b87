with Ada.Strings.Maps;
package Ada.Strings.Unbounded is
   type Unbounded_String is private;
   Null_Unbounded_String : constant Unbounded_String;

   type String_Access is access all String;
   procedure Free (X : in out String_Access) with Primitive => Free;

   function To_Unbounded_String (Source : String) return Unbounded_String;
   function To_Unbounded_String (Length : Natural) return Unbounded_String;
   procedure Set_Unbounded_String (Target : out Unbounded_String; Source : String);
   function To_String (Source : Unbounded_String) return String;
   function Length (Source : Unbounded_String) return Natural;

   procedure Append (Source : in out Unbounded_String; New_Item : Unbounded_String);
   procedure Append (Source : in out Unbounded_String; New_Item : String);
   procedure Append (Source : in out Unbounded_String; New_Item : Character);
   function "&" (Left, Right : Unbounded_String) return Unbounded_String;
   function "&" (Left : Unbounded_String; Right : String) return Unbounded_String;
   function "&" (Left : String; Right : Unbounded_String) return Unbounded_String;
   function "&" (Left : Unbounded_String; Right : Character) return Unbounded_String;
   function "&" (Left : Character; Right : Unbounded_String) return Unbounded_String;

   function Element (Source : Unbounded_String; Index : Positive) return Character;
   procedure Replace_Element (Source : in out Unbounded_String; Index : Positive; By : Character);
   function Slice (Source : Unbounded_String; Low : Positive; High : Natural) return String;
   function Unbounded_Slice (Source : Unbounded_String; Low : Positive; High : Natural) return Unbounded_String;
   procedure Unbounded_Slice (Source : Unbounded_String; Target : out Unbounded_String; Low : Positive; High : Natural);

   function "=" (Left, Right : Unbounded_String) return Boolean;
   function "=" (Left : Unbounded_String; Right : String) return Boolean;
   function "=" (Left : String; Right : Unbounded_String) return Boolean;
   function "<" (Left, Right : Unbounded_String) return Boolean;
   function "<" (Left : Unbounded_String; Right : String) return Boolean;
   function "<" (Left : String; Right : Unbounded_String) return Boolean;
   function "<=" (Left, Right : Unbounded_String) return Boolean;
   function "<=" (Left : Unbounded_String; Right : String) return Boolean;
   function "<=" (Left : String; Right : Unbounded_String) return Boolean;
   function ">" (Left, Right : Unbounded_String) return Boolean;
   function ">" (Left : Unbounded_String; Right : String) return Boolean;
   function ">" (Left : String; Right : Unbounded_String) return Boolean;
   function ">=" (Left, Right : Unbounded_String) return Boolean;
   function ">=" (Left : Unbounded_String; Right : String) return Boolean;
   function ">=" (Left : String; Right : Unbounded_String) return Boolean;

   function Index
     (Source : Unbounded_String; Pattern : String; Going : Direction := Forward;
      Mapping : Maps.Character_Mapping := Maps.Identity) return Natural;
   function Index
     (Source : Unbounded_String; Pattern : String; Going : Direction := Forward;
      Mapping : Maps.Character_Mapping_Function) return Natural;
   function Index
     (Source : Unbounded_String; Pattern : String; From : Positive; Going : Direction := Forward;
      Mapping : Maps.Character_Mapping := Maps.Identity) return Natural;
   function Index
     (Source : Unbounded_String; Pattern : String; From : Positive; Going : Direction := Forward;
      Mapping : Maps.Character_Mapping_Function) return Natural;
   function Index
     (Source : Unbounded_String; Set : Maps.Character_Set; Test : Membership := Inside; Going : Direction := Forward)
      return Natural;
   function Index
     (Source : Unbounded_String; Set : Maps.Character_Set; From : Positive; Test : Membership := Inside;
      Going : Direction := Forward) return Natural;
   function Index_Non_Blank (Source : Unbounded_String; Going : Direction := Forward) return Natural;
   function Index_Non_Blank (Source : Unbounded_String; From : Positive; Going : Direction := Forward) return Natural;
   function Count
     (Source : Unbounded_String; Pattern : String; Mapping : Maps.Character_Mapping := Maps.Identity) return Natural;
   function Count
     (Source : Unbounded_String; Pattern : String; Mapping : Maps.Character_Mapping_Function) return Natural;
   function Count (Source : Unbounded_String; Set : Maps.Character_Set) return Natural;
   procedure Find_Token
     (Source : Unbounded_String; Set : Maps.Character_Set; From : Positive; Test : Membership; First : out Positive;
      Last : out Natural);
   procedure Find_Token
     (Source : Unbounded_String; Set : Maps.Character_Set; Test : Membership; First : out Positive; Last : out Natural);

   function Translate (Source : Unbounded_String; Mapping : Maps.Character_Mapping) return Unbounded_String;
   procedure Translate (Source : in out Unbounded_String; Mapping : Maps.Character_Mapping);
   function Translate (Source : Unbounded_String; Mapping : Maps.Character_Mapping_Function) return Unbounded_String;
   procedure Translate (Source : in out Unbounded_String; Mapping : Maps.Character_Mapping_Function);
   function Replace_Slice
     (Source : Unbounded_String; Low : Positive; High : Natural; By : String) return Unbounded_String;
   procedure Replace_Slice (Source : in out Unbounded_String; Low : Positive; High : Natural; By : String);
   function Insert (Source : Unbounded_String; Before : Positive; New_Item : String) return Unbounded_String;
   procedure Insert (Source : in out Unbounded_String; Before : Positive; New_Item : String);
   function Overwrite (Source : Unbounded_String; Position : Positive; New_Item : String) return Unbounded_String;
   procedure Overwrite (Source : in out Unbounded_String; Position : Positive; New_Item : String);
   function Delete (Source : Unbounded_String; From : Positive; Through : Natural) return Unbounded_String;
   procedure Delete (Source : in out Unbounded_String; From : Positive; Through : Natural);
   function Trim (Source : Unbounded_String; Side : Trim_End) return Unbounded_String;
   procedure Trim (Source : in out Unbounded_String; Side : Trim_End);
   function Trim (Source : Unbounded_String; Left, Right : Maps.Character_Set) return Unbounded_String;
   procedure Trim (Source : in out Unbounded_String; Left, Right : Maps.Character_Set);
   function Head (Source : Unbounded_String; Count : Natural; Pad : Character := Space) return Unbounded_String;
   procedure Head (Source : in out Unbounded_String; Count : Natural; Pad : Character := Space);
   function Tail (Source : Unbounded_String; Count : Natural; Pad : Character := Space) return Unbounded_String;
   procedure Tail (Source : in out Unbounded_String; Count : Natural; Pad : Character := Space);

   function "*" (Left : Natural; Right : Character) return Unbounded_String;
   function "*" (Left : Natural; Right : String) return Unbounded_String;
   function "*" (Left : Natural; Right : Unbounded_String) return Unbounded_String;
private
   --  Beyond Last, a long Text has room to append into. That room is blank, and its size depends on Last alone, so
   --  that equal strings are equal values.
   type Unbounded_String is record
      Last : Natural := 0;
      Text : String := "";
   end record;

   Null_Unbounded_String : constant Unbounded_String := (0, "");
end Ada.Strings.Unbounded;

with Ada.Strings.Fixed;
package body Ada.Strings.Unbounded is
   function Capacity_For (Length : Natural) return Natural is
      Capacity : Positive := 64;
   begin
      while Capacity < Length loop
         Capacity := 2 * Capacity;
      end loop;
      return (if Length < 64 then Length else Capacity);
   end Capacity_For;

   function To_Unbounded_String (Source : String) return Unbounded_String is
      Text : constant String (1 .. Capacity_For (Source'Length)) :=
        Source & (Source'Length + 1 .. Capacity_For (Source'Length) => Space);
   begin
      return (Source'Length, Text);
   end To_Unbounded_String;

   function To_Unbounded_String (Length : Natural) return Unbounded_String is
     (To_Unbounded_String (String'(1 .. Length => Space)));

   procedure Set_Unbounded_String (Target : out Unbounded_String; Source : String) is
   begin
      Target := To_Unbounded_String (Source);
   end Set_Unbounded_String;

   function To_String (Source : Unbounded_String) return String is (Source.Text (1 .. Source.Last));
   function Length (Source : Unbounded_String) return Natural is (Source.Last);

   procedure Append (Source : in out Unbounded_String; New_Item : Unbounded_String) is
   begin
      Append (Source, To_String (New_Item));
   end Append;

   procedure Append (Source : in out Unbounded_String; New_Item : String) is
      First : constant Positive := Source.Last + 1;
      Last  : constant Natural := First + New_Item'Length - 1;
   begin
      if Last > Source.Text'Last then
         Source := Source & New_Item;
      else
         Source.Text (First .. Last) := New_Item;
         Source.Last := Last;
      end if;
   end Append;

   procedure Append (Source : in out Unbounded_String; New_Item : Character) is
   begin
      Append (Source, String'(1 => New_Item));
   end Append;

   function "&" (Left, Right : Unbounded_String) return Unbounded_String is
     (To_Unbounded_String (To_String (Left) & To_String (Right)));
   function "&" (Left : Unbounded_String; Right : String) return Unbounded_String is
     (To_Unbounded_String (To_String (Left) & Right));
   function "&" (Left : String; Right : Unbounded_String) return Unbounded_String is
     (To_Unbounded_String (Left & To_String (Right)));
   function "&" (Left : Unbounded_String; Right : Character) return Unbounded_String is
     (To_Unbounded_String (To_String (Left) & Right));
   function "&" (Left : Character; Right : Unbounded_String) return Unbounded_String is
     (To_Unbounded_String (Left & To_String (Right)));

   function Element (Source : Unbounded_String; Index : Positive) return Character is
     (if Index > Length (Source) then raise Index_Error else Source.Text (Index));

   procedure Replace_Element (Source : in out Unbounded_String; Index : Positive; By : Character) is
   begin
      if Index > Length (Source) then
         raise Index_Error;
      end if;
      Source.Text (Index) := By;
   end Replace_Element;

   function Slice (Source : Unbounded_String; Low : Positive; High : Natural) return String is
     (if Low > Length (Source) + 1 or High > Length (Source) then raise Index_Error else Source.Text (Low .. High));
   function Unbounded_Slice (Source : Unbounded_String; Low : Positive; High : Natural) return Unbounded_String is
     (To_Unbounded_String (Slice (Source, Low, High)));

   procedure Unbounded_Slice
     (Source : Unbounded_String; Target : out Unbounded_String; Low : Positive; High : Natural) is
   begin
      Target := Unbounded_Slice (Source, Low, High);
   end Unbounded_Slice;

   function "=" (Left, Right : Unbounded_String) return Boolean is (To_String (Left) = To_String (Right));
   function "=" (Left : Unbounded_String; Right : String) return Boolean is (To_String (Left) = Right);
   function "=" (Left : String; Right : Unbounded_String) return Boolean is (Left = To_String (Right));
   function "<" (Left, Right : Unbounded_String) return Boolean is (To_String (Left) < To_String (Right));
   function "<" (Left : Unbounded_String; Right : String) return Boolean is (To_String (Left) < Right);
   function "<" (Left : String; Right : Unbounded_String) return Boolean is (Left < To_String (Right));
   function "<=" (Left, Right : Unbounded_String) return Boolean is (To_String (Left) <= To_String (Right));
   function "<=" (Left : Unbounded_String; Right : String) return Boolean is (To_String (Left) <= Right);
   function "<=" (Left : String; Right : Unbounded_String) return Boolean is (Left <= To_String (Right));
   function ">" (Left, Right : Unbounded_String) return Boolean is (To_String (Left) > To_String (Right));
   function ">" (Left : Unbounded_String; Right : String) return Boolean is (To_String (Left) > Right);
   function ">" (Left : String; Right : Unbounded_String) return Boolean is (Left > To_String (Right));
   function ">=" (Left, Right : Unbounded_String) return Boolean is (To_String (Left) >= To_String (Right));
   function ">=" (Left : Unbounded_String; Right : String) return Boolean is (To_String (Left) >= Right);
   function ">=" (Left : String; Right : Unbounded_String) return Boolean is (Left >= To_String (Right));

   function Index
     (Source : Unbounded_String; Pattern : String; Going : Direction := Forward;
      Mapping : Maps.Character_Mapping := Maps.Identity) return Natural is
     (Fixed.Index (To_String (Source), Pattern, Going, Mapping));
   function Index
     (Source : Unbounded_String; Pattern : String; Going : Direction := Forward;
      Mapping : Maps.Character_Mapping_Function) return Natural is
     (Fixed.Index (To_String (Source), Pattern, Going, Mapping));
   function Index
     (Source : Unbounded_String; Pattern : String; From : Positive; Going : Direction := Forward;
      Mapping : Maps.Character_Mapping := Maps.Identity) return Natural is
     (Fixed.Index (To_String (Source), Pattern, From, Going, Mapping));
   function Index
     (Source : Unbounded_String; Pattern : String; From : Positive; Going : Direction := Forward;
      Mapping : Maps.Character_Mapping_Function) return Natural is
     (Fixed.Index (To_String (Source), Pattern, From, Going, Mapping));
   function Index
     (Source : Unbounded_String; Set : Maps.Character_Set; Test : Membership := Inside; Going : Direction := Forward)
      return Natural is
     (Fixed.Index (To_String (Source), Set, Test, Going));
   function Index
     (Source : Unbounded_String; Set : Maps.Character_Set; From : Positive; Test : Membership := Inside;
      Going : Direction := Forward) return Natural is
     (Fixed.Index (To_String (Source), Set, From, Test, Going));
   function Index_Non_Blank (Source : Unbounded_String; Going : Direction := Forward) return Natural is
     (Fixed.Index_Non_Blank (To_String (Source), Going));
   function Index_Non_Blank (Source : Unbounded_String; From : Positive; Going : Direction := Forward) return Natural is
     (Fixed.Index_Non_Blank (To_String (Source), From, Going));
   function Count
     (Source : Unbounded_String; Pattern : String; Mapping : Maps.Character_Mapping := Maps.Identity) return Natural is
     (Fixed.Count (To_String (Source), Pattern, Mapping));
   function Count
     (Source : Unbounded_String; Pattern : String; Mapping : Maps.Character_Mapping_Function) return Natural is
     (Fixed.Count (To_String (Source), Pattern, Mapping));
   function Count (Source : Unbounded_String; Set : Maps.Character_Set) return Natural is
     (Fixed.Count (To_String (Source), Set));

   procedure Find_Token
     (Source : Unbounded_String; Set : Maps.Character_Set; From : Positive; Test : Membership; First : out Positive;
      Last : out Natural) is
   begin
      Fixed.Find_Token (To_String (Source), Set, From, Test, First, Last);
   end Find_Token;

   procedure Find_Token
     (Source : Unbounded_String; Set : Maps.Character_Set; Test : Membership; First : out Positive;
      Last : out Natural) is
   begin
      Fixed.Find_Token (To_String (Source), Set, Test, First, Last);
   end Find_Token;

   function Translate (Source : Unbounded_String; Mapping : Maps.Character_Mapping) return Unbounded_String is
     (To_Unbounded_String (Fixed.Translate (To_String (Source), Mapping)));

   procedure Translate (Source : in out Unbounded_String; Mapping : Maps.Character_Mapping) is
   begin
      Source := Translate (Source, Mapping);
   end Translate;

   function Translate (Source : Unbounded_String; Mapping : Maps.Character_Mapping_Function) return Unbounded_String is
     (To_Unbounded_String (Fixed.Translate (To_String (Source), Mapping)));

   procedure Translate (Source : in out Unbounded_String; Mapping : Maps.Character_Mapping_Function) is
   begin
      Source := Translate (Source, Mapping);
   end Translate;

   function Replace_Slice
     (Source : Unbounded_String; Low : Positive; High : Natural; By : String) return Unbounded_String is
     (To_Unbounded_String (Fixed.Replace_Slice (To_String (Source), Low, High, By)));

   procedure Replace_Slice (Source : in out Unbounded_String; Low : Positive; High : Natural; By : String) is
   begin
      Source := Replace_Slice (Source, Low, High, By);
   end Replace_Slice;

   function Insert (Source : Unbounded_String; Before : Positive; New_Item : String) return Unbounded_String is
     (To_Unbounded_String (Fixed.Insert (To_String (Source), Before, New_Item)));

   procedure Insert (Source : in out Unbounded_String; Before : Positive; New_Item : String) is
   begin
      Source := Insert (Source, Before, New_Item);
   end Insert;

   function Overwrite (Source : Unbounded_String; Position : Positive; New_Item : String) return Unbounded_String is
     (To_Unbounded_String (Fixed.Overwrite (To_String (Source), Position, New_Item)));

   procedure Overwrite (Source : in out Unbounded_String; Position : Positive; New_Item : String) is
   begin
      Source := Overwrite (Source, Position, New_Item);
   end Overwrite;

   function Delete (Source : Unbounded_String; From : Positive; Through : Natural) return Unbounded_String is
     (To_Unbounded_String (Fixed.Delete (To_String (Source), From, Through)));

   procedure Delete (Source : in out Unbounded_String; From : Positive; Through : Natural) is
   begin
      Source := Delete (Source, From, Through);
   end Delete;

   function Trim (Source : Unbounded_String; Side : Trim_End) return Unbounded_String is
     (To_Unbounded_String (Fixed.Trim (To_String (Source), Side)));

   procedure Trim (Source : in out Unbounded_String; Side : Trim_End) is
   begin
      Source := Trim (Source, Side);
   end Trim;

   function Trim (Source : Unbounded_String; Left, Right : Maps.Character_Set) return Unbounded_String is
     (To_Unbounded_String (Fixed.Trim (To_String (Source), Left, Right)));

   procedure Trim (Source : in out Unbounded_String; Left, Right : Maps.Character_Set) is
   begin
      Source := Trim (Source, Left, Right);
   end Trim;

   function Head (Source : Unbounded_String; Count : Natural; Pad : Character := Space) return Unbounded_String is
     (To_Unbounded_String (Fixed.Head (To_String (Source), Count, Pad)));

   procedure Head (Source : in out Unbounded_String; Count : Natural; Pad : Character := Space) is
   begin
      Source := Head (Source, Count, Pad);
   end Head;

   function Tail (Source : Unbounded_String; Count : Natural; Pad : Character := Space) return Unbounded_String is
     (To_Unbounded_String (Fixed.Tail (To_String (Source), Count, Pad)));

   procedure Tail (Source : in out Unbounded_String; Count : Natural; Pad : Character := Space) is
   begin
      Source := Tail (Source, Count, Pad);
   end Tail;

   function "*" (Left : Natural; Right : Character) return Unbounded_String is
     (To_Unbounded_String (Fixed."*" (Left, Right)));
   function "*" (Left : Natural; Right : String) return Unbounded_String is
     (To_Unbounded_String (Fixed."*" (Left, Right)));
   function "*" (Left : Natural; Right : Unbounded_String) return Unbounded_String is
     (To_Unbounded_String (Fixed."*" (Left, To_String (Right))));
end Ada.Strings.Unbounded;
