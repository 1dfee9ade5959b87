package Ada.Characters.Handling is
   function Is_Upper (Item : Character) return Boolean is (Character'Pos (Item) in 65 .. 90 | 192 .. 214 | 216 .. 222);
   function Is_Lower (Item : Character) return Boolean is (Character'Pos (Item) in 97 .. 122 | 223 .. 246 | 248 .. 255);
   function Is_Letter (Item : Character) return Boolean is (Is_Upper (Item) or Is_Lower (Item));
   function Is_Digit (Item : Character) return Boolean is (Item in '0' .. '9');
   function Is_Alphanumeric (Item : Character) return Boolean is (Is_Letter (Item) or Is_Digit (Item));

   function To_Lower (Item : Character) return Character is
     (if Is_Upper (Item) then Character'Val (Character'Pos (Item) + 32) else Item);
   function To_Upper (Item : Character) return Character is
     (if Is_Lower (Item) and Character'Pos (Item) not in 223 | 255 then Character'Val (Character'Pos (Item) - 32)
      else Item);
   function To_Lower (Item : String) return String;
   function To_Upper (Item : String) return String;
end Ada.Characters.Handling;

package body Ada.Characters.Handling is
   function Mapped (Item : String; Up : Boolean) return String is
      Result : String (1 .. Item'Length) := Item;
   begin
      for Each of Result loop
         Each := (if Up then To_Upper (Each) else To_Lower (Each));
      end loop;
      return Result;
   end Mapped;

   function To_Lower (Item : String) return String is (Mapped (Item, Up => False));
   function To_Upper (Item : String) return String is (Mapped (Item, Up => True));
end Ada.Characters.Handling;
