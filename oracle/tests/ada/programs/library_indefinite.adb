with Ada.Containers.Indefinite_Doubly_Linked_Lists;
with Ada.Containers.Indefinite_Hashed_Maps;
with Ada.Containers.Indefinite_Hashed_Sets;
with Ada.Containers.Indefinite_Ordered_Maps;
with Ada.Containers.Indefinite_Ordered_Sets;
with Ada.Containers.Indefinite_Vectors;
with Ada.Containers.Vectors;
with Ada.Strings.Equal_Case_Insensitive;
with Ada.Strings.Hash;
with Ada.Strings.Hash_Case_Insensitive;
with Ada.Strings.Unbounded; use Ada.Strings.Unbounded;
with Ada.Text_IO;           use Ada.Text_IO;
procedure Library_Indefinite is
   use Ada.Containers;

   package Shapes is
      type Shape is tagged null record;
      function Name (Item : Shape) return String is ("shape");

      type Square is new Shape with record
         Side : Natural;
      end record;
      overriding function Name (Item : Square) return String is ("square" & Item.Side'Image);
   end Shapes;
   use Shapes;

   type Person is record
      Name : Unbounded_String := To_Unbounded_String ("nobody");
      Age  : Natural := 0;
   end record;

   package Word_Vectors is new Indefinite_Vectors (Positive, String);
   package Word_Lists is new Indefinite_Doubly_Linked_Lists (String);
   package Word_Sets is new Indefinite_Ordered_Sets (String);
   package Word_Bags is new Indefinite_Hashed_Sets (String, Ada.Strings.Hash, "=");
   package Glossaries is new Indefinite_Hashed_Maps
     (String, String, Ada.Strings.Hash_Case_Insensitive, Ada.Strings.Equal_Case_Insensitive);
   package Drawings is new Indefinite_Vectors (Natural, Shape'Class);
   package People is new Vectors (Positive, Person);
   package Families is new Indefinite_Ordered_Maps (String, People.Vector, "<", People."=");
   package Word_Sorting is new Word_Vectors.Generic_Sorting;

   Words    : Word_Vectors.Vector;
   Queue    : Word_Lists.List;
   Distinct : Word_Sets.Set;
   Bag      : Word_Bags.Set;
   Glossary : Glossaries.Map;
   Drawing  : Drawings.Vector;
   Town     : Families.Map;
begin
   Words.Append ("select");
   Words.Append ("or");
   Words.Append ("accept", Count => 2);
   Words.Replace_Element (2, "terminate");
   Words (1) (1) := 'S';
   Word_Sorting.Sort (Words);
   for Word of Words loop
      Queue.Prepend (Word);
      Distinct.Include (Word);
      Bag.Include (Word);
   end loop;
   Queue.Swap (Queue.First, Queue.Last);
   for Word of Queue loop
      Put (Word & ' ');
   end loop;
   for Word of Distinct loop
      Put (Word & ',');
   end loop;
   Put_Line (Bag.Length'Image & Bag.Contains ("accept")'Image & Bag.Contains ("or")'Image);

   Glossary.Insert ("Task", "a thread");
   Glossary.Include ("TASK", "a thread of control");
   Put_Line (Glossaries.Key (Glossary.First) & ": " & Glossary ("task"));

   Drawing.Append (Square'(Side => 2));
   Drawing.Prepend (Shape'(null record));
   for Each of Drawing loop
      Put_Line (Each.Name);
   end loop;

   Town.Insert ("Byron", People.To_Vector (Length => 1));
   Town ("Byron").Append ((To_Unbounded_String ("Ada"), 35));
   Town.Insert ("Lovelace", Town.Element ("Byron"));
   Town ("Lovelace") (2).Age := 36;
   for Family in Town.Iterate loop
      for Member of Town (Family) loop
         Put_Line (To_String (Member.Name) & ' ' & Families.Key (Family) & Member.Age'Image);
      end loop;
   end loop;
end Library_Indefinite;
