with Ada.Containers.Ordered_Sets;
generic package Ada.Containers.Indefinite_Ordered_Sets renames Ada.Containers.Ordered_Sets;
