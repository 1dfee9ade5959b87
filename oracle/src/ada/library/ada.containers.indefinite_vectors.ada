with Ada.Containers.Vectors;
generic package Ada.Containers.Indefinite_Vectors renames Ada.Containers.Vectors;
