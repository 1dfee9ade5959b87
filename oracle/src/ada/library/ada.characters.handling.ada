package Ada.Characters.Handling is
   function Is_Control (Item : Character) return Boolean;
   function Is_Graphic (Item : Character) return Boolean;
   function Is_Upper (Item : Character) return Boolean;
   function Is_Lower (Item : Character) return Boolean;
   function Is_Letter (Item : Character) return Boolean;
   function Is_Basic (Item : Character) return Boolean;
   function Is_Digit (Item : Character) return Boolean;
   function Is_Decimal_Digit (Item : Character) return Boolean;
   function Is_Hexadecimal_Digit (Item : Character) return Boolean;
   function Is_Alphanumeric (Item : Character) return Boolean;
   function Is_Special (Item : Character) return Boolean;
   function Is_Line_Terminator (Item : Character) return Boolean;
   function Is_Mark (Item : Character) return Boolean;
   function Is_Other_Format (Item : Character) return Boolean;
   function Is_Punctuation_Connector (Item : Character) return Boolean;
   function Is_Space (Item : Character) return Boolean;
   function Is_NFKC (Item : Character) return Boolean;

   function To_Lower (Item : Character) return Character;
   function To_Upper (Item : Character) return Character;
   function To_Basic (Item : Character) return Character;
   function To_Lower (Item : String) return String;
   function To_Upper (Item : String) return String;
   function To_Basic (Item : String) return String;

   subtype ISO_646 is Character range Character'Val (0) .. Character'Val (127);

   function Is_ISO_646 (Item : Character) return Boolean;
   function Is_ISO_646 (Item : String) return Boolean;
   function To_ISO_646 (Item : Character; Substitute : ISO_646 := ' ') return ISO_646;
   function To_ISO_646 (Item : String; Substitute : ISO_646 := ' ') return String;

   pragma Lacks (Is_Character, Is_String, To_Character, To_String, To_Wide_Character, To_Wide_String);
end Ada.Characters.Handling;

package body Ada.Characters.Handling is
   function Is_Control (Item : Character) return Boolean is (Character'Pos (Item) in 0 .. 31 | 127 .. 159);
   function Is_Graphic (Item : Character) return Boolean is (not Is_Control (Item));
   function Is_Upper (Item : Character) return Boolean is (Character'Pos (Item) in 65 .. 90 | 192 .. 214 | 216 .. 222);
   function Is_Lower (Item : Character) return Boolean is (Character'Pos (Item) in 97 .. 122 | 223 .. 246 | 248 .. 255);
   function Is_Letter (Item : Character) return Boolean is (Is_Upper (Item) or Is_Lower (Item));
   function Is_Basic (Item : Character) return Boolean is (Is_Letter (Item) and To_Basic (Item) = Item);
   function Is_Digit (Item : Character) return Boolean is (Item in '0' .. '9');
   function Is_Decimal_Digit (Item : Character) return Boolean is (Is_Digit (Item));
   function Is_Hexadecimal_Digit (Item : Character) return Boolean is (Item in '0' .. '9' | 'A' .. 'F' | 'a' .. 'f');
   function Is_Alphanumeric (Item : Character) return Boolean is (Is_Letter (Item) or Is_Digit (Item));
   function Is_Special (Item : Character) return Boolean is (Is_Graphic (Item) and not Is_Alphanumeric (Item));
   function Is_Line_Terminator (Item : Character) return Boolean is (Character'Pos (Item) in 10 .. 13 | 133);
   function Is_Mark (Item : Character) return Boolean is (False);
   function Is_Other_Format (Item : Character) return Boolean is (Character'Pos (Item) = 173);
   function Is_Punctuation_Connector (Item : Character) return Boolean is (Item = '_');
   function Is_Space (Item : Character) return Boolean is (Character'Pos (Item) in 32 | 160);
   function Is_NFKC (Item : Character) return Boolean is
     (Character'Pos (Item) not in 160 | 168 | 170 | 175 | 178 .. 181 | 184 .. 186 | 188 .. 190);

   function To_Lower (Item : Character) return Character is
     (if Is_Upper (Item) then Character'Val (Character'Pos (Item) + 32) else Item);
   function To_Upper (Item : Character) return Character is
     (if Is_Lower (Item) and Character'Pos (Item) not in 223 | 255 then Character'Val (Character'Pos (Item) - 32)
      else Item);

   function To_Basic (Item : Character) return Character is
      --  A dot stands for a character that has no accent to lose.
      Bare : constant String (192 .. 255) := "AAAAAA.CEEEEIIII.NOOOOO.OUUUUY..aaaaaa.ceeeeiiii.nooooo.ouuuuy.y";
      Code : constant Natural := Character'Pos (Item);
   begin
      return (if Code in Bare'Range and then Bare (Code) /= '.' then Bare (Code) else Item);
   end To_Basic;

   function To_Lower (Item : String) return String is
      Result : String (1 .. Item'Length) := Item;
   begin
      for Each of Result loop
         Each := To_Lower (Each);
      end loop;
      return Result;
   end To_Lower;

   function To_Upper (Item : String) return String is
      Result : String (1 .. Item'Length) := Item;
   begin
      for Each of Result loop
         Each := To_Upper (Each);
      end loop;
      return Result;
   end To_Upper;

   function To_Basic (Item : String) return String is
      Result : String (1 .. Item'Length) := Item;
   begin
      for Each of Result loop
         Each := To_Basic (Each);
      end loop;
      return Result;
   end To_Basic;

   function Is_ISO_646 (Item : Character) return Boolean is (Item in ISO_646);
   function Is_ISO_646 (Item : String) return Boolean is (for all Each of Item => Each in ISO_646);
   function To_ISO_646 (Item : Character; Substitute : ISO_646 := ' ') return ISO_646 is
     (if Item in ISO_646 then Item else Substitute);

   function To_ISO_646 (Item : String; Substitute : ISO_646 := ' ') return String is
      Result : String (1 .. Item'Length) := Item;
   begin
      for Each of Result loop
         Each := To_ISO_646 (Each, Substitute);
      end loop;
      return Result;
   end To_ISO_646;
end Ada.Characters.Handling;
