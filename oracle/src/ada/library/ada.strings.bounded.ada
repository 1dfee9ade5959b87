with Ada.Strings.Maps;
package Ada.Strings.Bounded is
   generic
      Max : Positive;
   package Generic_Bounded_Length is
      Max_Length : constant Positive := Max;
      subtype Length_Range is Natural range 0 .. Max_Length;

      type Bounded_String is private;
      Null_Bounded_String : constant Bounded_String;

      function To_Bounded_String (Source : String; Drop : Truncation := Error) return Bounded_String;
      procedure Set_Bounded_String (Target : out Bounded_String; Source : String; Drop : Truncation := Error);
      function To_String (Source : Bounded_String) return String;
      function Length (Source : Bounded_String) return Length_Range;

      function Append (Left, Right : Bounded_String; Drop : Truncation := Error) return Bounded_String;
      function Append (Left : Bounded_String; Right : String; Drop : Truncation := Error) return Bounded_String;
      function Append (Left : String; Right : Bounded_String; Drop : Truncation := Error) return Bounded_String;
      function Append (Left : Bounded_String; Right : Character; Drop : Truncation := Error) return Bounded_String;
      function Append (Left : Character; Right : Bounded_String; Drop : Truncation := Error) return Bounded_String;
      procedure Append (Source : in out Bounded_String; New_Item : Bounded_String; Drop : Truncation := Error);
      procedure Append (Source : in out Bounded_String; New_Item : String; Drop : Truncation := Error);
      procedure Append (Source : in out Bounded_String; New_Item : Character; Drop : Truncation := Error);
      function "&" (Left, Right : Bounded_String) return Bounded_String;
      function "&" (Left : Bounded_String; Right : String) return Bounded_String;
      function "&" (Left : String; Right : Bounded_String) return Bounded_String;
      function "&" (Left : Bounded_String; Right : Character) return Bounded_String;
      function "&" (Left : Character; Right : Bounded_String) return Bounded_String;

      function Element (Source : Bounded_String; Index : Positive) return Character;
      procedure Replace_Element (Source : in out Bounded_String; Index : Positive; By : Character);
      function Slice (Source : Bounded_String; Low : Positive; High : Natural) return String;
      function Bounded_Slice (Source : Bounded_String; Low : Positive; High : Natural) return Bounded_String;
      procedure Bounded_Slice (Source : Bounded_String; Target : out Bounded_String; Low : Positive; High : Natural);

      function "=" (Left, Right : Bounded_String) return Boolean;
      function "=" (Left : Bounded_String; Right : String) return Boolean;
      function "=" (Left : String; Right : Bounded_String) return Boolean;
      function "<" (Left, Right : Bounded_String) return Boolean;
      function "<" (Left : Bounded_String; Right : String) return Boolean;
      function "<" (Left : String; Right : Bounded_String) return Boolean;
      function "<=" (Left, Right : Bounded_String) return Boolean;
      function "<=" (Left : Bounded_String; Right : String) return Boolean;
      function "<=" (Left : String; Right : Bounded_String) return Boolean;
      function ">" (Left, Right : Bounded_String) return Boolean;
      function ">" (Left : Bounded_String; Right : String) return Boolean;
      function ">" (Left : String; Right : Bounded_String) return Boolean;
      function ">=" (Left, Right : Bounded_String) return Boolean;
      function ">=" (Left : Bounded_String; Right : String) return Boolean;
      function ">=" (Left : String; Right : Bounded_String) return Boolean;

      function Index
        (Source : Bounded_String; Pattern : String; Going : Direction := Forward;
         Mapping : Maps.Character_Mapping := Maps.Identity) return Natural;
      function Index
        (Source : Bounded_String; Pattern : String; Going : Direction := Forward;
         Mapping : Maps.Character_Mapping_Function) return Natural;
      function Index
        (Source : Bounded_String; Pattern : String; From : Positive; Going : Direction := Forward;
         Mapping : Maps.Character_Mapping := Maps.Identity) return Natural;
      function Index
        (Source : Bounded_String; Pattern : String; From : Positive; Going : Direction := Forward;
         Mapping : Maps.Character_Mapping_Function) return Natural;
      function Index
        (Source : Bounded_String; Set : Maps.Character_Set; Test : Membership := Inside;
         Going : Direction := Forward) return Natural;
      function Index
        (Source : Bounded_String; Set : Maps.Character_Set; From : Positive; Test : Membership := Inside;
         Going : Direction := Forward) return Natural;
      function Index_Non_Blank (Source : Bounded_String; Going : Direction := Forward) return Natural;
      function Index_Non_Blank (Source : Bounded_String; From : Positive; Going : Direction := Forward) return Natural;
      function Count
        (Source : Bounded_String; Pattern : String; Mapping : Maps.Character_Mapping := Maps.Identity) return Natural;
      function Count
        (Source : Bounded_String; Pattern : String; Mapping : Maps.Character_Mapping_Function) return Natural;
      function Count (Source : Bounded_String; Set : Maps.Character_Set) return Natural;
      procedure Find_Token
        (Source : Bounded_String; Set : Maps.Character_Set; From : Positive; Test : Membership; First : out Positive;
         Last : out Natural);
      procedure Find_Token
        (Source : Bounded_String; Set : Maps.Character_Set; Test : Membership; First : out Positive;
         Last : out Natural);

      function Translate (Source : Bounded_String; Mapping : Maps.Character_Mapping) return Bounded_String;
      procedure Translate (Source : in out Bounded_String; Mapping : Maps.Character_Mapping);
      function Translate (Source : Bounded_String; Mapping : Maps.Character_Mapping_Function) return Bounded_String;
      procedure Translate (Source : in out Bounded_String; Mapping : Maps.Character_Mapping_Function);
      function Replace_Slice
        (Source : Bounded_String; Low : Positive; High : Natural; By : String; Drop : Truncation := Error)
         return Bounded_String;
      procedure Replace_Slice
        (Source : in out Bounded_String; Low : Positive; High : Natural; By : String; Drop : Truncation := Error);
      function Insert
        (Source : Bounded_String; Before : Positive; New_Item : String; Drop : Truncation := Error)
         return Bounded_String;
      procedure Insert
        (Source : in out Bounded_String; Before : Positive; New_Item : String; Drop : Truncation := Error);
      function Overwrite
        (Source : Bounded_String; Position : Positive; New_Item : String; Drop : Truncation := Error)
         return Bounded_String;
      procedure Overwrite
        (Source : in out Bounded_String; Position : Positive; New_Item : String; Drop : Truncation := Error);
      function Delete (Source : Bounded_String; From : Positive; Through : Natural) return Bounded_String;
      procedure Delete (Source : in out Bounded_String; From : Positive; Through : Natural);
      function Trim (Source : Bounded_String; Side : Trim_End) return Bounded_String;
      procedure Trim (Source : in out Bounded_String; Side : Trim_End);
      function Trim (Source : Bounded_String; Left, Right : Maps.Character_Set) return Bounded_String;
      procedure Trim (Source : in out Bounded_String; Left, Right : Maps.Character_Set);
      function Head
        (Source : Bounded_String; Count : Natural; Pad : Character := Space; Drop : Truncation := Error)
         return Bounded_String;
      procedure Head
        (Source : in out Bounded_String; Count : Natural; Pad : Character := Space; Drop : Truncation := Error);
      function Tail
        (Source : Bounded_String; Count : Natural; Pad : Character := Space; Drop : Truncation := Error)
         return Bounded_String;
      procedure Tail
        (Source : in out Bounded_String; Count : Natural; Pad : Character := Space; Drop : Truncation := Error);

      function "*" (Left : Natural; Right : Character) return Bounded_String;
      function "*" (Left : Natural; Right : String) return Bounded_String;
      function "*" (Left : Natural; Right : Bounded_String) return Bounded_String;
      function Replicate (Count : Natural; Item : Character; Drop : Truncation := Error) return Bounded_String;
      function Replicate (Count : Natural; Item : String; Drop : Truncation := Error) return Bounded_String;
      function Replicate (Count : Natural; Item : Bounded_String; Drop : Truncation := Error) return Bounded_String;
   private
      type Bounded_String is record
         Text : String := "";
      end record;

      Null_Bounded_String : constant Bounded_String := (Text => "");
   end Generic_Bounded_Length;
end Ada.Strings.Bounded;

with Ada.Strings.Fixed;
package body Ada.Strings.Bounded is
   package body Generic_Bounded_Length is
      function To_Bounded_String (Source : String; Drop : Truncation := Error) return Bounded_String is
         Kept : constant Natural := Natural'Min (Source'Length, Max_Length);
      begin
         if Kept < Source'Length and Drop = Error then
            raise Length_Error;
         end if;
         return (Text => (if Drop = Left then Fixed.Tail (Source, Kept) else Fixed.Head (Source, Kept)));
      end To_Bounded_String;

      procedure Set_Bounded_String (Target : out Bounded_String; Source : String; Drop : Truncation := Error) is
      begin
         Target := To_Bounded_String (Source, Drop);
      end Set_Bounded_String;

      function To_String (Source : Bounded_String) return String is (Source.Text);
      function Length (Source : Bounded_String) return Length_Range is (Source.Text'Length);

      function Append (Left, Right : Bounded_String; Drop : Truncation := Error) return Bounded_String is
        (To_Bounded_String (To_String (Left) & To_String (Right), Drop));
      function Append (Left : Bounded_String; Right : String; Drop : Truncation := Error) return Bounded_String is
        (To_Bounded_String (To_String (Left) & Right, Drop));
      function Append (Left : String; Right : Bounded_String; Drop : Truncation := Error) return Bounded_String is
        (To_Bounded_String (Left & To_String (Right), Drop));
      function Append (Left : Bounded_String; Right : Character; Drop : Truncation := Error) return Bounded_String is
        (To_Bounded_String (To_String (Left) & Right, Drop));
      function Append (Left : Character; Right : Bounded_String; Drop : Truncation := Error) return Bounded_String is
        (To_Bounded_String (Left & To_String (Right), Drop));

      procedure Append (Source : in out Bounded_String; New_Item : Bounded_String; Drop : Truncation := Error) is
      begin
         Source := Append (Source, New_Item, Drop);
      end Append;

      procedure Append (Source : in out Bounded_String; New_Item : String; Drop : Truncation := Error) is
      begin
         Source := Append (Source, New_Item, Drop);
      end Append;

      procedure Append (Source : in out Bounded_String; New_Item : Character; Drop : Truncation := Error) is
      begin
         Source := Append (Source, New_Item, Drop);
      end Append;

      function "&" (Left, Right : Bounded_String) return Bounded_String is (Append (Left, Right));
      function "&" (Left : Bounded_String; Right : String) return Bounded_String is (Append (Left, Right));
      function "&" (Left : String; Right : Bounded_String) return Bounded_String is (Append (Left, Right));
      function "&" (Left : Bounded_String; Right : Character) return Bounded_String is (Append (Left, Right));
      function "&" (Left : Character; Right : Bounded_String) return Bounded_String is (Append (Left, Right));

      function Element (Source : Bounded_String; Index : Positive) return Character is
        (if Index > Length (Source) then raise Index_Error else Source.Text (Index));

      procedure Replace_Element (Source : in out Bounded_String; Index : Positive; By : Character) is
      begin
         if Index > Length (Source) then
            raise Index_Error;
         end if;
         Source.Text (Index) := By;
      end Replace_Element;

      function Slice (Source : Bounded_String; Low : Positive; High : Natural) return String is
        (if Low > Length (Source) + 1 or High > Length (Source) then raise Index_Error else Source.Text (Low .. High));
      function Bounded_Slice (Source : Bounded_String; Low : Positive; High : Natural) return Bounded_String is
        (To_Bounded_String (Slice (Source, Low, High)));

      procedure Bounded_Slice (Source : Bounded_String; Target : out Bounded_String; Low : Positive; High : Natural) is
      begin
         Target := Bounded_Slice (Source, Low, High);
      end Bounded_Slice;

      function "=" (Left, Right : Bounded_String) return Boolean is (To_String (Left) = To_String (Right));
      function "=" (Left : Bounded_String; Right : String) return Boolean is (To_String (Left) = Right);
      function "=" (Left : String; Right : Bounded_String) return Boolean is (Left = To_String (Right));
      function "<" (Left, Right : Bounded_String) return Boolean is (To_String (Left) < To_String (Right));
      function "<" (Left : Bounded_String; Right : String) return Boolean is (To_String (Left) < Right);
      function "<" (Left : String; Right : Bounded_String) return Boolean is (Left < To_String (Right));
      function "<=" (Left, Right : Bounded_String) return Boolean is (To_String (Left) <= To_String (Right));
      function "<=" (Left : Bounded_String; Right : String) return Boolean is (To_String (Left) <= Right);
      function "<=" (Left : String; Right : Bounded_String) return Boolean is (Left <= To_String (Right));
      function ">" (Left, Right : Bounded_String) return Boolean is (To_String (Left) > To_String (Right));
      function ">" (Left : Bounded_String; Right : String) return Boolean is (To_String (Left) > Right);
      function ">" (Left : String; Right : Bounded_String) return Boolean is (Left > To_String (Right));
      function ">=" (Left, Right : Bounded_String) return Boolean is (To_String (Left) >= To_String (Right));
      function ">=" (Left : Bounded_String; Right : String) return Boolean is (To_String (Left) >= Right);
      function ">=" (Left : String; Right : Bounded_String) return Boolean is (Left >= To_String (Right));

      function Index
        (Source : Bounded_String; Pattern : String; Going : Direction := Forward;
         Mapping : Maps.Character_Mapping := Maps.Identity) return Natural is
        (Fixed.Index (To_String (Source), Pattern, Going, Mapping));
      function Index
        (Source : Bounded_String; Pattern : String; Going : Direction := Forward;
         Mapping : Maps.Character_Mapping_Function) return Natural is
        (Fixed.Index (To_String (Source), Pattern, Going, Mapping));
      function Index
        (Source : Bounded_String; Pattern : String; From : Positive; Going : Direction := Forward;
         Mapping : Maps.Character_Mapping := Maps.Identity) return Natural is
        (Fixed.Index (To_String (Source), Pattern, From, Going, Mapping));
      function Index
        (Source : Bounded_String; Pattern : String; From : Positive; Going : Direction := Forward;
         Mapping : Maps.Character_Mapping_Function) return Natural is
        (Fixed.Index (To_String (Source), Pattern, From, Going, Mapping));
      function Index
        (Source : Bounded_String; Set : Maps.Character_Set; Test : Membership := Inside;
         Going : Direction := Forward) return Natural is
        (Fixed.Index (To_String (Source), Set, Test, Going));
      function Index
        (Source : Bounded_String; Set : Maps.Character_Set; From : Positive; Test : Membership := Inside;
         Going : Direction := Forward) return Natural is
        (Fixed.Index (To_String (Source), Set, From, Test, Going));
      function Index_Non_Blank (Source : Bounded_String; Going : Direction := Forward) return Natural is
        (Fixed.Index_Non_Blank (To_String (Source), Going));
      function Index_Non_Blank
        (Source : Bounded_String; From : Positive; Going : Direction := Forward) return Natural is
        (Fixed.Index_Non_Blank (To_String (Source), From, Going));
      function Count
        (Source : Bounded_String; Pattern : String; Mapping : Maps.Character_Mapping := Maps.Identity) return Natural is
        (Fixed.Count (To_String (Source), Pattern, Mapping));
      function Count
        (Source : Bounded_String; Pattern : String; Mapping : Maps.Character_Mapping_Function) return Natural is
        (Fixed.Count (To_String (Source), Pattern, Mapping));
      function Count (Source : Bounded_String; Set : Maps.Character_Set) return Natural is
        (Fixed.Count (To_String (Source), Set));

      procedure Find_Token
        (Source : Bounded_String; Set : Maps.Character_Set; From : Positive; Test : Membership; First : out Positive;
         Last : out Natural) is
      begin
         Fixed.Find_Token (To_String (Source), Set, From, Test, First, Last);
      end Find_Token;

      procedure Find_Token
        (Source : Bounded_String; Set : Maps.Character_Set; Test : Membership; First : out Positive;
         Last : out Natural) is
      begin
         Fixed.Find_Token (To_String (Source), Set, Test, First, Last);
      end Find_Token;

      function Translate (Source : Bounded_String; Mapping : Maps.Character_Mapping) return Bounded_String is
        (To_Bounded_String (Fixed.Translate (To_String (Source), Mapping)));

      procedure Translate (Source : in out Bounded_String; Mapping : Maps.Character_Mapping) is
      begin
         Source := Translate (Source, Mapping);
      end Translate;

      function Translate (Source : Bounded_String; Mapping : Maps.Character_Mapping_Function) return Bounded_String is
        (To_Bounded_String (Fixed.Translate (To_String (Source), Mapping)));

      procedure Translate (Source : in out Bounded_String; Mapping : Maps.Character_Mapping_Function) is
      begin
         Source := Translate (Source, Mapping);
      end Translate;

      function Replace_Slice
        (Source : Bounded_String; Low : Positive; High : Natural; By : String; Drop : Truncation := Error)
         return Bounded_String is
        (To_Bounded_String (Fixed.Replace_Slice (To_String (Source), Low, High, By), Drop));

      procedure Replace_Slice
        (Source : in out Bounded_String; Low : Positive; High : Natural; By : String; Drop : Truncation := Error) is
      begin
         Source := Replace_Slice (Source, Low, High, By, Drop);
      end Replace_Slice;

      function Insert
        (Source : Bounded_String; Before : Positive; New_Item : String; Drop : Truncation := Error)
         return Bounded_String is
        (To_Bounded_String (Fixed.Insert (To_String (Source), Before, New_Item), Drop));

      procedure Insert
        (Source : in out Bounded_String; Before : Positive; New_Item : String; Drop : Truncation := Error) is
      begin
         Source := Insert (Source, Before, New_Item, Drop);
      end Insert;

      function Overwrite
        (Source : Bounded_String; Position : Positive; New_Item : String; Drop : Truncation := Error)
         return Bounded_String is
        (To_Bounded_String (Fixed.Overwrite (To_String (Source), Position, New_Item), Drop));

      procedure Overwrite
        (Source : in out Bounded_String; Position : Positive; New_Item : String; Drop : Truncation := Error) is
      begin
         Source := Overwrite (Source, Position, New_Item, Drop);
      end Overwrite;

      function Delete (Source : Bounded_String; From : Positive; Through : Natural) return Bounded_String is
        (To_Bounded_String (Fixed.Delete (To_String (Source), From, Through)));

      procedure Delete (Source : in out Bounded_String; From : Positive; Through : Natural) is
      begin
         Source := Delete (Source, From, Through);
      end Delete;

      function Trim (Source : Bounded_String; Side : Trim_End) return Bounded_String is
        (To_Bounded_String (Fixed.Trim (To_String (Source), Side)));

      procedure Trim (Source : in out Bounded_String; Side : Trim_End) is
      begin
         Source := Trim (Source, Side);
      end Trim;

      function Trim (Source : Bounded_String; Left, Right : Maps.Character_Set) return Bounded_String is
        (To_Bounded_String (Fixed.Trim (To_String (Source), Left, Right)));

      procedure Trim (Source : in out Bounded_String; Left, Right : Maps.Character_Set) is
      begin
         Source := Trim (Source, Left, Right);
      end Trim;

      function Head
        (Source : Bounded_String; Count : Natural; Pad : Character := Space; Drop : Truncation := Error)
         return Bounded_String is
        (To_Bounded_String (Fixed.Head (To_String (Source), Count, Pad), Drop));

      procedure Head
        (Source : in out Bounded_String; Count : Natural; Pad : Character := Space; Drop : Truncation := Error) is
      begin
         Source := Head (Source, Count, Pad, Drop);
      end Head;

      function Tail
        (Source : Bounded_String; Count : Natural; Pad : Character := Space; Drop : Truncation := Error)
         return Bounded_String is
        (To_Bounded_String (Fixed.Tail (To_String (Source), Count, Pad), Drop));

      procedure Tail
        (Source : in out Bounded_String; Count : Natural; Pad : Character := Space; Drop : Truncation := Error) is
      begin
         Source := Tail (Source, Count, Pad, Drop);
      end Tail;

      function "*" (Left : Natural; Right : Character) return Bounded_String is
        (To_Bounded_String (Fixed."*" (Left, Right)));
      function "*" (Left : Natural; Right : String) return Bounded_String is
        (To_Bounded_String (Fixed."*" (Left, Right)));
      function "*" (Left : Natural; Right : Bounded_String) return Bounded_String is
        (To_Bounded_String (Fixed."*" (Left, To_String (Right))));
      function Replicate (Count : Natural; Item : Character; Drop : Truncation := Error) return Bounded_String is
        (To_Bounded_String (Fixed."*" (Count, Item), Drop));
      function Replicate (Count : Natural; Item : String; Drop : Truncation := Error) return Bounded_String is
        (To_Bounded_String (Fixed."*" (Count, Item), Drop));
      function Replicate (Count : Natural; Item : Bounded_String; Drop : Truncation := Error) return Bounded_String is
        (To_Bounded_String (Fixed."*" (Count, To_String (Item)), Drop));
   end Generic_Bounded_Length;
end Ada.Strings.Bounded;
