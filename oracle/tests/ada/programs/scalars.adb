with Ada.Text_IO; use Ada.Text_IO;
procedure Scalars is
   type Day is (Mon, Tue, Wed, Thu, Fri, Sat, Sun);
   subtype Weekend is Day range Sat .. Sun;
   type Light is (Red, Amber, Green);
   type Paint is (Red, Blue);
   type Grade is ('A', 'B', None);
   type Small is range -5 .. 100;
   type Byte is mod 256;
   type Ring is mod 5;
   type Metres is new Integer range 0 .. 1000;
   type Real is digits 12 range -1.0E6 .. 1.0E6;

   Big   : constant := 2**70 / 2**65;
   Third : constant := 1.0 / 3.0;

   I : Integer := -7;
   S : Small := 100;
   B : Byte := 250;
   R : Ring := 3;
   D : Duration := 1.5;
   F : Float := 2.5;
   X : Real := 1234.5678;
   T : Day := Fri;

   procedure Show (Colour : Light) is
   begin
      Put_Line ("light " & Light'Image (Colour));
   end Show;
begin
   Put_Line (Integer'Image (I / 2) & Integer'Image (I mod 3) & Integer'Image (I rem 3) & Integer'Image (abs I));
   Put_Line (Integer'Image (I**3) & Integer'Image (-I mod 4) & Integer'Image (7 mod (I + 4)) & Integer'Image (Big));
   Put_Line (Integer'Image (16#FF# + 2#101# + 1E3 + 1_000) & Integer'First'Image & Long_Integer'Last'Image);
   Put_Line (Byte'Image (B + 10) & Byte'Image (not B) & Byte'Image (B and 15) & Byte'Image (B xor 255) & Byte'Image (-B));
   Put_Line (Ring'Image (R * R) & Ring'Image (R - 4) & Ring'Image (Ring'Succ (R + 1)) & Ring'Image (Ring'Mod (I)));
   Put_Line (Day'Image (Day'Succ (T)) & Day'Pred (T)'Image & Integer'Image (Day'Pos (T)) & Day'Val (2)'Image);
   Put_Line (Weekend'First'Image & Boolean'Image (T in Weekend) & Boolean'Image (T not in Mon .. Wed | Sun));
   Put_Line (Grade'Image ('B') & Grade'Image (None) & Character'Image ('x') & Character'Image (ASCII.LF));
   Put_Line (Character'Val (Character'Pos ('a') + 2) & Character'('(') & ''');
   Show (Red);
   Put_Line (Paint'Image (Red) & Integer'Image (Light'Width) & Small'Base'Last'Image);
   Put_Line (Duration'Image (D * 3) & Duration'Image (D / 4) & Duration'Image (D * D) & Duration'Image (-D + 0.25));
   Put_Line (Duration'Image (0.1 * I) & Duration'Image (Duration (I) / 2.0) & Integer'Image (Integer (D)));
   Put_Line (Integer'Image (Integer (F)) & Integer'Image (Integer (-F)) & Integer'Image (Integer (Float'Floor (F))));
   Put_Line (Float'Image (F * Third) & Float'Image (Float (I) / 3.0) & Float'Image (F**2) & Float'Image (Float (D)));
   Put_Line (Real'Image (X) & Long_Float'Image (Long_Float (X) * 1.0E10) & Duration'Image (Duration (F)));
   Put_Line (Integer'Image (Integer'Max (I, 3)) & Day'Image (Day'Min (T, Tue)) & Metres'Image (Metres (I + 10) * 2));
   Put_Line (Boolean'Image (I < 0 and then (F > 3.0 or else D = 1.5)) & Boolean'Image (I < 0 xor not (S = 100)));
   Put_Line ((if I > 0 then "plus" elsif I = 0 then "zero" else "minus") & (case T is when Weekend => "!", when others => "?"));

   for Attempt in 1 .. 7 loop
      begin
         case Attempt is
            when 1 => S := S + 1;
            when 2 => I := Integer'Last; I := I + Attempt;
            when 3 => I := Attempt / (Attempt - 3);
            when 4 => T := Day'Succ (Day'Val (Attempt + 2));
            when 5 => B := Byte (Attempt - 6);
            when 6 => X := X * X;
            when others => T := Weekend'(Day'Val (Attempt - 7));
         end case;
         Put_Line ("no exception");
      exception
         when Constraint_Error => Put_Line ("Constraint_Error" & Attempt'Image);
      end;
   end loop;
end Scalars;
