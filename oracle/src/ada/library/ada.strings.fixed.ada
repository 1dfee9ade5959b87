package Ada.Strings.Fixed is
   function Trim (Source : String; Side : Trim_End) return String;
   function Head (Source : String; Count : Natural; Pad : Character := Space) return String;
   function Tail (Source : String; Count : Natural; Pad : Character := Space) return String;

   function "*" (Left : Natural; Right : Character) return String is (1 .. Left => Right);
   function "*" (Left : Natural; Right : String) return String;
   pragma Lacks (Count, Delete, Find_Token, Index, Index_Non_Blank, Insert, Move, Overwrite, Replace_Slice, Translate);
end Ada.Strings.Fixed;

package body Ada.Strings.Fixed is
   function From_One (Source : String) return String is
      Result : constant String (1 .. Source'Length) := Source;
   begin
      return Result;
   end From_One;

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

   function Head (Source : String; Count : Natural; Pad : Character := Space) return String is
      Padded : constant String := From_One (Source & Count * Pad);
   begin
      return Padded (1 .. Count);
   end Head;

   function Tail (Source : String; Count : Natural; Pad : Character := Space) return String is
      Padded : constant String := Count * Pad & Source;
   begin
      return From_One (Padded (Padded'Last - Count + 1 .. Padded'Last));
   end Tail;

   function "*" (Left : Natural; Right : String) return String is
     (if Left = 0 then "" elsif Left = 1 then From_One (Right) else (Left / 2) * Right & (Left - Left / 2) * Right);
end Ada.Strings.Fixed;
