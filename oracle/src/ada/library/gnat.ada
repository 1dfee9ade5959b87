package GNAT is
end GNAT;
