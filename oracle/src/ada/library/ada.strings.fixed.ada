with Ada.Strings.Maps;
package Ada.Strings.Fixed is
   procedure Move
     (Source : String; Target : out String; Drop : Truncation := Error; Justify : Alignment := Left;
      Pad : Character := Space);

   function Index
     (Source, Pattern : String; Going : Direction := Forward; Mapping : Maps.Character_Mapping := Maps.Identity)
      return Natural;
   function Index
     (Source, Pattern : String; Going : Direction := Forward; Mapping : Maps.Character_Mapping_Function) return Natural;
   function Index
     (Source, Pattern : String; From : Positive; Going : Direction := Forward;
      Mapping : Maps.Character_Mapping := Maps.Identity) return Natural;
   function Index
     (Source, Pattern : String; From : Positive; Going : Direction := Forward;
      Mapping : Maps.Character_Mapping_Function) return Natural;
   function Index
     (Source : String; Set : Maps.Character_Set; Test : Membership := Inside; Going : Direction := Forward)
      return Natural;
   function Index
     (Source : String; Set : Maps.Character_Set; From : Positive; Test : Membership := Inside;
      Going : Direction := Forward) return Natural;
   function Index_Non_Blank (Source : String; Going : Direction := Forward) return Natural;
   function Index_Non_Blank (Source : String; From : Positive; Going : Direction := Forward) return Natural;

   function Count (Source, Pattern : String; Mapping : Maps.Character_Mapping := Maps.Identity) return Natural;
   function Count (Source, Pattern : String; Mapping : Maps.Character_Mapping_Function) return Natural;
   function Count (Source : String; Set : Maps.Character_Set) return Natural;

   procedure Find_Token
     (Source : String; Set : Maps.Character_Set; From : Positive; Test : Membership; First : out Positive;
      Last : out Natural);
   procedure Find_Token
     (Source : String; Set : Maps.Character_Set; Test : Membership; First : out Positive; Last : out Natural);

   function Translate (Source : String; Mapping : Maps.Character_Mapping) return String;
   procedure Translate (Source : in out String; Mapping : Maps.Character_Mapping);
   function Translate (Source : String; Mapping : Maps.Character_Mapping_Function) return String;
   procedure Translate (Source : in out String; Mapping : Maps.Character_Mapping_Function);

   function Replace_Slice (Source : String; Low : Positive; High : Natural; By : String) return String;
   procedure Replace_Slice
     (Source : in out String; Low : Positive; High : Natural; By : String; Drop : Truncation := Error;
      Justify : Alignment := Left; Pad : Character := Space);
   function Insert (Source : String; Before : Positive; New_Item : String) return String;
   procedure Insert (Source : in out String; Before : Positive; New_Item : String; Drop : Truncation := Error);
   function Overwrite (Source : String; Position : Positive; New_Item : String) return String;
   procedure Overwrite (Source : in out String; Position : Positive; New_Item : String; Drop : Truncation := Right);
   function Delete (Source : String; From : Positive; Through : Natural) return String;
   procedure Delete
     (Source : in out String; From : Positive; Through : Natural; Justify : Alignment := Left;
      Pad : Character := Space);

   function Trim (Source : String; Side : Trim_End) return String;
   procedure Trim (Source : in out String; Side : Trim_End; Justify : Alignment := Left; Pad : Character := Space);
   function Trim (Source : String; Left, Right : Maps.Character_Set) return String;
   procedure Trim
     (Source : in out String; Left, Right : Maps.Character_Set; Justify : Alignment := Strings.Left;
      Pad : Character := Space);
   function Head (Source : String; Count : Natural; Pad : Character := Space) return String;
   procedure Head (Source : in out String; Count : Natural; Justify : Alignment := Left; Pad : Character := Space);
   function Tail (Source : String; Count : Natural; Pad : Character := Space) return String;
   procedure Tail (Source : in out String; Count : Natural; Justify : Alignment := Left; Pad : Character := Space);

   function "*" (Left : Natural; Right : Character) return String;
   function "*" (Left : Natural; Right : String) return String;
end Ada.Strings.Fixed;

package body Ada.Strings.Fixed is
   function From_One (Source : String) return String is
      Result : constant String (1 .. Source'Length) := Source;
   begin
      return Result;
   end From_One;

   --  What a search from From looks at. As in GNAT, a search may start beyond the end that it goes towards.
   function Part (Source : String; From : Positive; Going : Direction) return String is
     (if Source = "" then Source
      elsif (if Going = Forward then From < Source'First else From > Source'Last) then raise Index_Error
      elsif Going = Forward then Source (From .. Source'Last)
      else Source (Source'First .. From));
   function Occurs_At (Source : String; Start : Positive; Pattern : String) return Boolean is
     (Source (Start) = Pattern (Pattern'First) and then Source (Start .. Start + (Pattern'Length - 1)) = Pattern);
   function Passes (Item : Character; Set : Maps.Character_Set; Test : Membership) return Boolean is
     (Maps.Is_In (Item, Set) = (Test = Inside));

   --  Unlike Translate, these two keep the bounds.
   function Mapped (Source : String; Mapping : Maps.Character_Mapping) return String is
      Result : String := Source;
   begin
      if Maps.To_Domain (Mapping) /= "" then
         for Each of Result loop
            Each := Maps.Value (Mapping, Each);
         end loop;
      end if;
      return Result;
   end Mapped;

   function Mapped (Source : String; Mapping : Maps.Character_Mapping_Function) return String is
      Result : String := Source;
   begin
      for Each of Result loop
         Each := Mapping (Each);
      end loop;
      return Result;
   end Mapped;

   procedure Move
     (Source : String; Target : out String; Drop : Truncation := Error; Justify : Alignment := Left;
      Pad : Character := Space) is
      Spare : constant Integer := Target'Length - Source'Length;
      Front : constant Integer := (case Justify is when Left => 0, when Right => Spare, when Center => Spare / 2);

      function Is_Padding (Text : String) return Boolean is (for all Each of Text => Each = Pad);
   begin
      if Spare >= 0 then
         Target := Front * Pad & Source & (Spare - Front) * Pad;
      elsif Drop = Right or (Drop = Error and Justify = Left and Is_Padding (Tail (Source, -Spare))) then
         Target := Head (Source, Target'Length);
      elsif Drop = Left or (Drop = Error and Justify = Right and Is_Padding (Head (Source, -Spare))) then
         Target := Tail (Source, Target'Length);
      else
         raise Length_Error;
      end if;
   end Move;

   function Index
     (Source, Pattern : String; Going : Direction := Forward; Mapping : Maps.Character_Mapping := Maps.Identity)
      return Natural is
      Text       : constant String := Mapped (Source, Mapping);
      Last_Start : constant Integer := Text'Last - Pattern'Length + 1;
      Start      : Positive;
   begin
      if Pattern = "" then
         raise Pattern_Error;
      end if;
      for Tried in 0 .. Last_Start - Text'First loop
         Start := (if Going = Forward then Text'First + Tried else Last_Start - Tried);
         if Occurs_At (Text, Start, Pattern) then
            return Start;
         end if;
      end loop;
      return 0;
   end Index;

   function Index
     (Source, Pattern : String; Going : Direction := Forward; Mapping : Maps.Character_Mapping_Function)
      return Natural is
     (Index (Mapped (Source, Mapping), Pattern, Going));
   function Index
     (Source, Pattern : String; From : Positive; Going : Direction := Forward;
      Mapping : Maps.Character_Mapping := Maps.Identity) return Natural is
     (if Source = "" then 0 else Index (Part (Source, From, Going), Pattern, Going, Mapping));
   function Index
     (Source, Pattern : String; From : Positive; Going : Direction := Forward;
      Mapping : Maps.Character_Mapping_Function) return Natural is
     (Index (Mapped (Source, Mapping), Pattern, From, Going));

   function Index
     (Source : String; Set : Maps.Character_Set; Test : Membership := Inside; Going : Direction := Forward)
      return Natural is
      Place : Positive;
   begin
      for Tried in 0 .. Source'Length - 1 loop
         Place := (if Going = Forward then Source'First + Tried else Source'Last - Tried);
         if Passes (Source (Place), Set, Test) then
            return Place;
         end if;
      end loop;
      return 0;
   end Index;

   function Index
     (Source : String; Set : Maps.Character_Set; From : Positive; Test : Membership := Inside;
      Going : Direction := Forward) return Natural is
     (Index (Part (Source, From, Going), Set, Test, Going));
   function Index_Non_Blank (Source : String; Going : Direction := Forward) return Natural is
     (Index (Source, Maps.To_Set (Space), Outside, Going));
   function Index_Non_Blank (Source : String; From : Positive; Going : Direction := Forward) return Natural is
     (Index_Non_Blank (Part (Source, From, Going), Going));

   function Count (Source, Pattern : String; Mapping : Maps.Character_Mapping := Maps.Identity) return Natural is
      Text  : constant String := Mapped (Source, Mapping);
      Start : Integer := Text'First;
      Found : Natural := 0;
   begin
      if Pattern = "" then
         raise Pattern_Error;
      end if;
      while Start <= Text'Last - Pattern'Length + 1 loop
         if Occurs_At (Text, Start, Pattern) then
            Found := Found + 1;
            Start := Start + Pattern'Length;
         else
            Start := Start + 1;
         end if;
      end loop;
      return Found;
   end Count;

   function Count (Source, Pattern : String; Mapping : Maps.Character_Mapping_Function) return Natural is
     (Count (Mapped (Source, Mapping), Pattern));

   function Count (Source : String; Set : Maps.Character_Set) return Natural is
      Found : Natural := 0;
   begin
      for Each of Source loop
         Found := Found + Boolean'Pos (Maps.Is_In (Each, Set));
      end loop;
      return Found;
   end Count;

   procedure Find_Token
     (Source : String; Set : Maps.Character_Set; From : Positive; Test : Membership; First : out Positive;
      Last : out Natural) is
   begin
      if Source /= "" and From not in Source'Range then
         raise Index_Error;
      end if;
      Last := Index (Source, Set, From, Test);
      First := (if Last = 0 then From else Last);
      while Last in 1 .. Source'Last - 1 and then Passes (Source (Last + 1), Set, Test) loop
         Last := Last + 1;
      end loop;
   end Find_Token;

   procedure Find_Token
     (Source : String; Set : Maps.Character_Set; Test : Membership; First : out Positive; Last : out Natural) is
   begin
      Find_Token (Source, Set, Source'First, Test, First, Last);
   end Find_Token;

   function Translate (Source : String; Mapping : Maps.Character_Mapping) return String is
     (From_One (Mapped (Source, Mapping)));

   procedure Translate (Source : in out String; Mapping : Maps.Character_Mapping) is
   begin
      Source := Mapped (Source, Mapping);
   end Translate;

   function Translate (Source : String; Mapping : Maps.Character_Mapping_Function) return String is
     (From_One (Mapped (Source, Mapping)));

   procedure Translate (Source : in out String; Mapping : Maps.Character_Mapping_Function) is
   begin
      Source := Mapped (Source, Mapping);
   end Translate;

   function Replace_Slice (Source : String; Low : Positive; High : Natural; By : String) return String is
   begin
      if Low > Source'Last + 1 or High < Source'First - 1 then
         raise Index_Error;
      elsif High < Low then
         return Insert (Source, Low, By);
      end if;
      return From_One (Source (Source'First .. Low - 1) & By & Source (High + 1 .. Source'Last));
   end Replace_Slice;

   procedure Replace_Slice
     (Source : in out String; Low : Positive; High : Natural; By : String; Drop : Truncation := Error;
      Justify : Alignment := Left; Pad : Character := Space) is
   begin
      Move (Replace_Slice (Source, Low, High, By), Source, Drop, Justify, Pad);
   end Replace_Slice;

   function Insert (Source : String; Before : Positive; New_Item : String) return String is
     (if Before not in Source'First .. Source'Last + 1 then raise Index_Error
      else From_One (Source (Source'First .. Before - 1) & New_Item & Source (Before .. Source'Last)));

   procedure Insert (Source : in out String; Before : Positive; New_Item : String; Drop : Truncation := Error) is
   begin
      Move (Insert (Source, Before, New_Item), Source, Drop);
   end Insert;

   function Overwrite (Source : String; Position : Positive; New_Item : String) return String is
     (if Position not in Source'First .. Source'Last + 1 then raise Index_Error
      else Replace_Slice (Source, Position, Position + New_Item'Length - 1, New_Item));

   procedure Overwrite (Source : in out String; Position : Positive; New_Item : String; Drop : Truncation := Right) is
   begin
      Move (Overwrite (Source, Position, New_Item), Source, Drop);
   end Overwrite;

   function Delete (Source : String; From : Positive; Through : Natural) return String is
     (if From > Through then From_One (Source) else Replace_Slice (Source, From, Through, ""));

   procedure Delete
     (Source : in out String; From : Positive; Through : Natural; Justify : Alignment := Left;
      Pad : Character := Space) is
   begin
      Move (Delete (Source, From, Through), Source, Error, Justify, Pad);
   end Delete;

   function Trim (Source : String; Side : Trim_End) return String is
      First : Integer := Source'First;
      Last  : Integer := Source'Last;
   begin
      while Side /= Right and then First <= Last and then Source (First) = Space loop
         First := First + 1;
      end loop;
      while Side /= Left and then First <= Last and then Source (Last) = Space loop
         Last := Last - 1;
      end loop;
      return From_One (Source (First .. Last));
   end Trim;

   procedure Trim (Source : in out String; Side : Trim_End; Justify : Alignment := Left; Pad : Character := Space) is
   begin
      Move (Trim (Source, Side), Source, Error, Justify, Pad);
   end Trim;

   function Trim (Source : String; Left, Right : Maps.Character_Set) return String is
      First : constant Natural := Index (Source, Left, Outside, Forward);
      Last  : constant Natural := Index (Source, Right, Outside, Backward);
   begin
      return (if First = 0 then "" else From_One (Source (First .. Last)));
   end Trim;

   procedure Trim
     (Source : in out String; Left, Right : Maps.Character_Set; Justify : Alignment := Strings.Left;
      Pad : Character := Space) is
   begin
      Move (Trim (Source, Left, Right), Source, Error, Justify, Pad);
   end Trim;

   function Head (Source : String; Count : Natural; Pad : Character := Space) return String is
     (From_One (if Count < Source'Length then Source (Source'First .. Source'First + Count - 1)
                else Source & (Count - Source'Length) * Pad));

   procedure Head (Source : in out String; Count : Natural; Justify : Alignment := Left; Pad : Character := Space) is
   begin
      Move (Head (Source, Count, Pad), Source, Error, Justify, Pad);
   end Head;

   function Tail (Source : String; Count : Natural; Pad : Character := Space) return String is
     (From_One (if Count < Source'Length then Source (Source'Last - Count + 1 .. Source'Last)
                else (Count - Source'Length) * Pad & Source));

   procedure Tail (Source : in out String; Count : Natural; Justify : Alignment := Left; Pad : Character := Space) is
   begin
      Move (Tail (Source, Count, Pad), Source, Error, Justify, Pad);
   end Tail;

   function "*" (Left : Natural; Right : Character) return String is (1 .. Left => Right);

   function "*" (Left : Natural; Right : String) return String is
      Result : String (1 .. Left * Right'Length);
   begin
      for Copy in 1 .. Left loop
         Result ((Copy - 1) * Right'Length + 1 .. Copy * Right'Length) := Right;
      end loop;
      return Result;
   end "*";
end Ada.Strings.Fixed;
